// The parameters of libpq 18 and of the JDBC driver that Tenon does not act on, and some of other tools.

/** With these values, they ask for what happens anyway. */
const HARMLESS = new Map<string, RegExp>(
  Object.entries({
    assumeMinServerVersion: /^/,
    autosave: /^never$/i,
    binaryTransfer: /^false$/i,
    client_encoding: /^(utf-?8|unicode)$/i,
    gssdelegation: /^0$/,
    gssencmode: /^(disable|prefer)$/,
    gssEncMode: /^(disable|allow|prefer)$/i,
    load_balance_hosts: /^disable$/,
    loadBalanceHosts: /^false$/i,
    max_protocol_version: /^3\.0$/,
    min_protocol_version: /^3\.0$/,
    pgbouncer: /^true$/,
    preferQueryMode: /^extended$/i,
    prepareThreshold: /^0$/,
    protocolVersion: /^3(\.0)?$/,
    readOnly: /^false$/i,
    sslcompression: /^0$/,
    sslfactory: /^org\.postgresql\.ssl\.(LibPQ|DefaultJavaSSL)Factory$/,
    sslsni: /^1$/,
    stringtype: /^unspecified$/i,
    tcpNoDelay: /^true$/i,
  }),
);

/** For each advice, the names that get it. */
const ADVICE: Readonly<Record<string, string>> = {
  'Write currentSchema.': 'schema search_path searchpath',
  'Write dbname.': 'database db',
  'Write user.': 'username',
  'Write sslrootcert.': 'sslca',
  'Set the option "poolSize".': 'connection_limit pool_max_conns max',
  'Set the option "acquireTimeout".': 'pool_timeout',
  'Set the option "dates" to utc, or write options=-c%20timezone=<zone>.': 'timezone serverTimezone',
  'Write options=-c%20default_transaction_read_only=on.': 'readOnly readOnlyMode',
  'Name that file in the variable PGPASSFILE, or set the option "password".': 'passfile',
  'No service file is read. Write its host, port, user and dbname into the URL.': 'service servicefile',
  'Text is always sent and read as UTF-8.': 'client_encoding allowEncodingChanges charSet characterEncoding',
  'A failed query fails its transaction, unless you return to a savepoint.': 'autosave cleanupSavepoints',
  'One address is used. Put a proxy in front of several.': 'load_balance_hosts loadBalanceHosts hostRecheckSeconds',
  'Only version 3.0 of the protocol is spoken.': 'min_protocol_version max_protocol_version protocolVersion',
  'The option "queryTimeout" ends the wait on a silent link.': 'keepalives_interval keepalives_count tcp_user_timeout',
  'Write connect_timeout.': 'sslResponseTimeout',
  'Who owns the socket is not checked.': 'requirepeer',
  "Node's TLS has no such setting here.": 'sslcompression sslsni sslkeylogfile',
  'Write sslrootcert=<file> to trust a certificate, or sslmode=no-verify to accept any.':
    'sslfactory sslfactoryarg sslhostnameverifier sslaccept',
  'Write sslpassword.': 'sslpasswordcallback',
  'pg has no GSSAPI. Write sslmode=verify-full to encrypt, and log in with a password or a certificate.': `gssencmode
    gssEncMode gsslib gssdelegation krbsrvname gssResponseTimeout gssUseDefaultCreds jaasApplicationName jaasLogin
    kerberosServerName sspiServiceClass useSpnego`,
  'Log in with a password or a certificate.': `oauth_issuer oauth_client_id oauth_client_secret oauth_scope
    scram_client_key scram_server_key authenticationPluginClassName`,
  'No Java class can be loaded. Write the host and port of a proxy, or host=<folder> for a Unix socket.':
    'socketFactory socketFactoryArg cloudSqlInstance',
  'Only the JDBC driver has it. Remove it.': `adaptiveFetch adaptiveFetchMaximum adaptiveFetchMinimum binaryTransfer
    binaryTransferDisable binaryTransferEnable cancelSignalTimeout classLoaderStrategy connectExecutor
    connectExecutorArg convertBooleanToNumeric databaseMetadataCacheFields databaseMetadataCacheFieldsMiB
    defaultRowFetchSize disableColumnSanitiser escapeSyntaxCallMode flushCacheOnDdl groupStartupParameters
    hideUnprivilegedObjects localSocketAddress loggerFile loggerLevel logServerErrorDetail logUnclosedConnections
    maxResultBuffer maxSendBufferSize pemKeyAlgorithm preferQueryMode preparedStatementCacheQueries
    preparedStatementCacheSizeMiB prepareThreshold quoteReturningIdentifiers receiveBufferSize reWriteBatchedInserts
    reWriteBatchedInsertsSize scramMaxIterations sendBufferSize stringtype tcpNoDelay unknownLength xmlFactoryFactory`,
};

const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

export const isHarmless = (name: string, value: string): boolean => HARMLESS.get(name)?.test(value) ?? false;

/** @param known the names that have an effect, of which `name` may be another spelling. */
export function adviceFor(name: string, known: Iterable<string>): string | undefined {
  const isSame = (other: string): boolean => plain(other) === plain(name);
  const spelling = [...known].find(isSame);
  if (spelling) return `Write ${spelling}.`;
  return Object.entries(ADVICE).find(([, names]) => names.split(/\s+/).some(isSame))?.[0];
}
