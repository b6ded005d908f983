import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sql } from '@tenon/data';
import { poolOf } from '@tenon/data/postgres';
import { requireProgram } from 'test-support/installed';
import { afterEach, expect, it, vi } from 'vitest';
import { open, sharedServer, transportOf } from './postgres.js';

const plain = sharedServer();
/** Its certificate is for `localhost`, signs itself, and has signed that of the user `app`, who must show it. */
const secure = sharedServer(async ({ offerTls, psql, url }, test) => {
  const openssl = requireProgram(test, 'openssl', 'openssl');
  const root = await offerTls(openssl);
  const folder = join(dirname(root), '..');
  const run = (command: string) => execFileSync(openssl, command.split(' '), { cwd: folder, stdio: 'pipe' });
  const signer = '-CA data/server.crt -CAkey data/server.key';
  run('req -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=app -keyout app.key -out app.csr');
  run(`x509 -req -in app.csr ${signer} -set_serial 2 -out app.crt`);
  run('req -x509 -key app.key -subj /CN=localhost -out other.crt');
  await psql(`create user app; create user tls_only password 'a'`);
  const rules = ['hostssl all app all cert', 'hostnossl all tls_only all reject', 'host all all all scram-sha-256'];
  writeFileSync(join(folder, 'data/pg_hba.conf'), rules.join('\n'));
  await psql(`alter system set ssl_ca_file = 'server.crt'`);
  await psql('select pg_reload_conf()');
  await expect.poll(() => psql('show ssl_ca_file')).toBe('server.crt');
  return { root, folder, run, named: url.replace('127.0.0.1', 'localhost') };
});
const UNTRUSTED = /self.signed certificate.*sslrootcert=<file>.*sslmode=no-verify/;
/** A failure that the start waited out would outlast the test. */
const AT_ONCE = { startTimeout: 1e9 };

afterEach(() => void vi.unstubAllEnvs());

it.for([
  '',
  'ssl=false',
  'ssl=FALSE',
  'ssl=0',
  'ssl=off',
  'sslmode=disable',
  'requiressl=0',
  'ssl=true&sslmode=disable',
])('DAT-24 uses no TLS with "%s"', async (query, test) => {
  const urls = [(await plain(test)).url, `jdbc:${(await secure(test)).url.replace('postgres', 'postgresql')}`];
  expect(await Promise.all(urls.map((url) => transportOf(`${url}?${query}`)))).toEqual(['plain', 'plain']);
});

it.for([
  ...[
    'ssl=true',
    'ssl=1',
    'ssl=require',
    'requiressl=1',
    'sslmode=require',
    'sslmode=verify-ca',
    'sslmode=verify-full',
  ],
  ...['sslmode=DISABLE', 'ssl=false&sslmode=require', 'ssl=true&sslfactory=org.postgresql.ssl.NonValidatingFactory'],
])('DAT-24 needs TLS, a trusted certificate and its name with "%s"', async (query, test) => {
  const { url, named, root } = await secure(test);

  expect(await transportOf(`${(await plain(test)).url}?${query}`, AT_ONCE)).toMatch(/not support SSL.*sslmode=prefer/);
  expect(await transportOf(`${named}?${query}`, AT_ONCE)).toMatch(UNTRUSTED);
  expect(await transportOf(`${url}?${query}&sslrootcert=${root}`, AT_ONCE)).toMatch(/not match.*uselibpqcompat=true/);
  expect(await transportOf(`${named}?${query}&sslrootcert=${root}`)).toBe('tls');
});

it.for(['prefer', 'allow'])(
  'DAT-24 with sslmode=%s, goes without TLS only if the server has none',
  async (mode, test) => {
    const { named, root } = await secure(test);

    expect(await transportOf(`${(await plain(test)).url}?sslmode=${mode}`)).toBe('plain');
    expect(await transportOf(`${named}?sslmode=${mode}`)).toMatch(UNTRUSTED);
    expect(await transportOf(`${named}?sslmode=${mode}&sslrootcert=${root}`)).toBe('tls');
  },
);

it('DAT-24 checks less only in the spellings of pg, and reads the other ways to ask for TLS', async (test) => {
  const { url, named, root, folder } = await secure(test);
  const libpq = `${url}?uselibpqcompat=true&sslmode=`;
  const lenient = [`${url}?sslmode=no-verify`, `${url}?ssl=no-verify`, `${libpq}require`, `${libpq}prefer`];

  for (const each of [...lenient, `${libpq}verify-ca&sslrootcert=${root}`]) expect(await transportOf(each)).toBe('tls');
  expect(await transportOf(`${libpq}require&sslrootcert=${folder}/other.crt`)).toMatch(UNTRUSTED);
  expect(await transportOf(`${libpq}verify-ca`)).toContain('needs sslrootcert');
  expect(await transportOf(`${named}?sslrootcert=system`)).toMatch(UNTRUSTED);
  expect(await transportOf(`${named}?ssl=false&sslrootcert=${root}`)).toBe('tls');
  expect(await transportOf(`jdbc:${named.replace('postgres', 'postgresql')}?ssl`)).toMatch(UNTRUSTED);
  expect(await transportOf(`${url}?ssl={"rejectUnauthorized":false}`)).toContain('write sslmode=no-verify');
  expect(await transportOf(url, { username: 'tls_only', password: 'a' })).toContain('write sslmode=verify-full');
  vi.stubEnv('PGSSLMODE', 'prefer');
  expect(await transportOf((await plain(test)).url)).toBe('plain');
  expect(await transportOf(named)).toMatch(UNTRUSTED);
});

it('DAT-25 logs in with a certificate whose key is PEM, DER or PKCS#12, with or without a password', async (test) => {
  const { port, root, folder, run } = await secure(test);
  run('pkcs8 -topk8 -in app.key -passout pass:hush -out locked.key');
  run('pkcs8 -topk8 -in app.key -nocrypt -outform der -out app.pk8');
  run('pkcs8 -topk8 -in app.key -passout pass:hush -outform der -out locked.pk8');
  run('pkcs12 -export -in app.crt -inkey app.key -passout pass:hush -out app.p12');
  run('x509 -in app.crt -outform der -out app.der');
  const using = (query: string) =>
    transportOf(
      `postgres://app@localhost:${port}/postgres?sslrootcert=${root}&${query.replaceAll('./', `${folder}/`)}`,
    );

  for (const key of ['app.key', 'app.pk8', 'locked.key&sslpassword=hush', 'locked.pk8&sslpassword=hush']) {
    expect([key, await using(`sslcert=./app.crt&sslkey=./${key}`)]).toEqual([key, 'tls']);
  }
  expect(await using('sslcert=./app.der&sslkey=./app.pk8')).toBe('tls');
  expect(await using('sslkey=./app.p12&sslpassword=hush')).toBe('tls');
  expect(await using('sslcert=./app.crt&sslkey=./locked.key')).toMatch(/"sslkey" cannot be used.*"sslpassword"/);
  expect(await using('sslcert=./gone.crt')).toMatch(/"sslcert" cannot be used: ENOENT/);
  expect(await using('sslcert=./app.crt&sslkey=./app.key&sslcertmode=disable')).toContain('valid client certificate');
});

it('DAT-25 heeds revocation lists, TLS versions and hostaddr, and reads its files for each connection', async (test) => {
  const { named, root, folder, run } = await secure(test);
  const url = `${named}?sslrootcert=${root}`;
  writeFileSync(join(folder, 'index'), '');
  writeFileSync(
    join(folder, 'ca.cnf'),
    '[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256\ndefault_crl_days=1',
  );
  const authority = 'ca -config ca.cnf -cert data/server.crt -keyfile data/server.key';
  mkdirSync(join(folder, 'lists'));
  run(`${authority} -gencrl -out empty.crl`);
  run(`${authority} -revoke data/server.crt`);
  run(`${authority} -gencrl -out lists/revoked.crl`);
  run('rehash lists');

  expect(await transportOf(`${url}&sslcrl=${folder}/empty.crl`)).toBe('tls');
  expect(await transportOf(`${url}&sslcrl=${folder}/lists/revoked.crl`)).toContain('revoked');
  expect(await transportOf(`${url}&sslcrldir=${folder}/lists`)).toContain('revoked');
  const version = '(select version from pg_stat_ssl where pid = pg_backend_pid())';
  expect(await (await open(`${url}&ssl_max_protocol_version=TLSv1.2`)).value(version)).toBe('TLSv1.2');
  expect(await transportOf(`${url}&ssl_min_protocol_version=TLSv1.3&ssl_max_protocol_version=TLSv1.2`)).toMatch(
    /protocol/i,
  );
  expect(await transportOf(`${url}&hostaddr=127.0.0.1`)).toBe('tls');
  expect(await transportOf(`${url.replace('localhost', 'db.invalid')}&hostaddr=127.0.0.1`)).toContain('db.invalid');

  copyFileSync(root, join(folder, 'changing.crt'));
  const { value } = await open(`${named}?sslrootcert=${folder}/changing.crt`);
  copyFileSync(join(folder, 'other.crt'), join(folder, 'changing.crt'));
  await expect(value('1')).rejects.toThrow(UNTRUSTED);
});

it('DAT-26 refuses a server that does not log in as the URL demands, or is of another kind', async (test) => {
  const [{ url }, { named, root, folder, port }] = [await plain(test), await secure(test)];
  const byCertificate = `postgres://app@localhost:${port}/postgres?sslrootcert=${root}&sslcert=${folder}/app.crt&sslkey=${folder}/app.key`;
  const readOnly = 'options=-c%20default_transaction_read_only=on';

  expect(await transportOf(`${named}?sslrootcert=${root}&channel_binding=require`)).toBe('tls');
  expect(await transportOf(`${byCertificate}&require_auth=none`)).toBe('tls');
  for (const query of [
    'require_auth=md5,scram-sha-256',
    'require_auth=!password,!none',
    'channel_binding=prefer&sslmode=prefer',
    'target_session_attrs=read-write',
    'targetServerType=primary',
    'targetServerType=preferSecondary',
    `target_session_attrs=read-only&${readOnly}`,
  ]) {
    expect([query, await transportOf(`${url}?${query}`)]).toEqual([query, 'plain']);
  }
  for (const each of [`${url}?channel_binding=require`, `${byCertificate}&channelBinding=require`]) {
    expect(await transportOf(each, AT_ONCE)).toContain('requires channel binding');
  }
  expect(await transportOf(`${url}?require_auth=md5`, AT_ONCE)).toContain('is "scram-sha-256", which "require_auth"');
  expect(await transportOf(`${byCertificate}&requireAuth=!none`, AT_ONCE)).toContain('is "none", which');
  expect(await transportOf(`${url}?targetServerType=secondary`)).toMatch(/a read-write primary.*asks for standby/);
  expect(await transportOf(`${url}?target_session_attrs=read-write&${readOnly}`)).toContain('a read-only primary');
});

it('DAT-27 gives the parameters of a session their meaning and their units', async (test) => {
  const { url, port, password, psql } = await plain(test);
  await psql('create database "a/b$"');
  const settings =
    'ApplicationName=till&statement_timeout=5min&lock_timeout=7000&options=-c+work_mem=9MB&currentSchema=shop';
  const { value, warnings } = await open(`${url}?${settings}&dbname=a/b$`);
  const names = ['application_name', 'statement_timeout', 'lock_timeout', 'work_mem', 'search_path'];
  const databaseOf = async (url: string) => (await open(url, { password })).value('current_database()');

  expect(await value(`array[${names.map((name) => `current_setting('${name}')`)}]`)).toEqual([
    'till',
    '5min',
    '7s',
    '9MB',
    'shop',
  ]);
  expect([await value('current_database()'), warnings]).toEqual(['a/b$', []]);
  expect(await databaseOf(`postgres://postgres@127.0.0.1:${port}/a%2Fb%24`)).toBe('a/b$');
  expect(await databaseOf(`postgres://?host=127.0.0.1&port=${port}&user=postgres`)).toBe('postgres');
  expect(await transportOf(`${url}?password=a+b`)).toContain('Write it as %2B');
});

it('DAT-27 takes the times and keep-alives of libpq and JDBC', async (test) => {
  const { url } = await plain(test);
  const optionsOf = async (query: string) => poolOf((await open(`${url}?${query}`)).source).options;
  const { db } = await open(`${url}?socketTimeout=1`);

  await expect(sql`select pg_sleep(500)`.execute(db)).rejects.toThrow('did not answer within 1000 ms');
  expect(await optionsOf('connect_timeout=70&keepalives_idle=3')).toMatchObject({
    connectionTimeoutMillis: 70_000,
    keepAliveInitialDelayMillis: 3000,
  });
  expect(await optionsOf('loginTimeout=90&connectTimeout=80&tcpKeepAlive=false')).toMatchObject({
    connectionTimeoutMillis: 80_000,
    keepAlive: false,
  });
});

it.for([
  ['readOnly=true', /"readOnly".*default_transaction_read_only=on/],
  ['currentschema=a', /"currentschema".*Write currentSchema/],
  ['schema=a', /"schema".*Write currentSchema/],
  ['gssencmode=require', /"gssencmode".*no GSSAPI/],
  ['service=a', /"service".*No service file/],
  ['client_encoding=latin1', /"client_encoding".*UTF-8/],
  ['reWriteBatchedInserts=true', /Only the JDBC driver/],
  ['connect_timeout=soon', /"connect_timeout".*number of seconds/],
  ['socketTimeout=0', /"socketTimeout".*Raise the option "queryTimeout"/],
  ['channel_binding=required', /one of: disable, prefer, require/],
  ['require_auth=md5,!none', /before all of them/],
  ['sslcrl=/no/such.crl', /"sslcrl".*no such file/],
  ['colour=red', /"colour".*Check its spelling/],
  ['password=open-sesame&hush', /^An unknown parameter after the password/],
] as const)('DAT-28 warns that %s has no effect', async ([query, warning], test) => {
  expect((await open(`${(await plain(test)).url}?${query}`)).warnings).toEqual([expect.stringMatching(warning)]);
});

it('DAT-28 is silent about what holds anyway, and refuses what cannot be reached', async (test) => {
  const { url, port } = await plain(test);
  const harmless = 'client_encoding=UTF8&gssencmode=disable&stringtype=unspecified&prepareThreshold=0&readOnly=false';

  expect((await open(`${url}?${harmless}`)).warnings).toEqual([]);
  for (const rest of [`127.0.0.1:${port},127.0.0.1:${port}/a`, '/a?host=127.0.0.1,127.0.0.1']) {
    expect(await transportOf(`postgres://${rest}`)).toContain('several hosts');
  }
  expect(await transportOf('postgres://127.0.0.1/a?port=5432x')).toContain('port must be a number');
});
