import { type Problems, parse, type Settings } from '@tenon/core';
import { type SettingsSource, type SettingsTable, settingsTable } from '@tenon/core/support';
import { COUNT, isNames, matching, mustBe, oneOf, SECONDS, TEXT } from './checks.js';
import { parseClaimPath } from './claims.js';
import { ALGORITHMS, DECRYPT_ALGORITHMS } from './keys/algorithms.js';
import { type IssuerOptions, type Naming, optionName, type VerifierOptions } from './options.js';

// A properties file keeps the spaces at the end of a line, where nobody sees them.
const trim = (text: string): string => text.trim();

// No key has a capital, so each can be found from the dotted form of its environment variable.
export const VERIFIER = settingsTable('', {
  issuer: { key: 'mp.jwt.verify.issuer', type: trim, option: TEXT, about: "What a token's `iss` must be." },
  publicKey: {
    key: 'mp.jwt.verify.publickey',
    type: trim,
    option: TEXT,
    about: 'The key that verifies tokens, as text: PEM, JWK, JWKS, or base64url of a JWK or JWKS.',
  },
  keyLocation: {
    key: 'mp.jwt.verify.publickey.location',
    type: trim,
    option: TEXT,
    about:
      'A file, or an `http:` or `https:` URL, that holds the public key as PEM, JWK, JWKS, or base64url of a JWK or JWKS.',
  },
  discovery: {
    key: 'tenon.jwt.discovery',
    type: parse.boolean,
    option: oneOf([true, false]),
    default: false,
    about: "`true` finds the public keys through the issuer's OpenID Connect document.",
  },
  audiences: {
    key: 'mp.jwt.verify.audiences',
    type: parse.list,
    option: mustBe('a list of one or more names', (value) => isNames(value) && value.length > 0),
    shownDefault: 'Not checked',
    about: "A token's `aud` must hold one of these names. Set it if your issuer serves other applications too.",
  },
  algorithm: {
    key: 'mp.jwt.verify.publickey.algorithm',
    type: trim,
    option: oneOf(ALGORITHMS),
    default: 'RS256',
    about: 'The algorithm that a signature must have: `RS`, `PS` or `ES` with 256, 384 or 512, `EdDSA` or `Ed25519`.',
  },
  decryptKeyLocation: {
    key: 'mp.jwt.decrypt.key.location',
    type: trim,
    option: TEXT,
    about: 'Where to read a private RSA key, for [encrypted tokens](docs/keys.md#encrypted-tokens).',
  },
  decryptAlgorithm: {
    key: 'mp.jwt.decrypt.key.algorithm',
    type: trim,
    option: oneOf(DECRYPT_ALGORITHMS),
    shownDefault: 'Both',
    about: 'The algorithm that an encrypted token must have: `RSA-OAEP` or `RSA-OAEP-256`.',
  },
  clockSkewSeconds: {
    key: 'mp.jwt.verify.clock.skew',
    type: parse.int,
    option: SECONDS,
    default: 0,
    about: "By how many seconds the issuer's clock may differ.",
  },
  tokenAgeSeconds: {
    key: 'mp.jwt.verify.token.age',
    type: parse.int,
    option: SECONDS,
    shownDefault: 'No limit',
    about: 'For how many seconds after its `iat` a token is accepted.',
  },
  header: {
    key: 'mp.jwt.token.header',
    type: trim,
    option: matching(/^(authorization|cookie)$/i, 'Authorization or Cookie'),
    default: 'Authorization',
    about: 'The header in which requests carry the token: `Authorization` or `Cookie`.',
  },
  cookie: {
    key: 'mp.jwt.token.cookie',
    type: trim,
    option: matching(/^[\w!#$%&'*+.^`|~-]+$/, 'the name of a cookie'),
    default: 'Bearer',
    about: 'The name of the cookie that holds the token, if the header is `Cookie`.',
  },
  groupsPath: {
    key: 'smallrye.jwt.path.groups',
    type: trim,
    option: mustBe(
      'claim names joined by "/", with double quotes around a name that holds a slash',
      (value) => typeof value === 'string' && parseClaimPath(value) !== undefined,
    ),
    default: 'groups',
    about:
      "The claim that holds the caller's groups, such as `realm_access/roles`. Put double quotes around a name that holds a slash.",
  },
  realm: {
    key: 'tenon.jwt.realm',
    type: trim,
    option: matching(/^[ -~]+$/, 'printable ASCII text'),
    about: 'The realm that every `WWW-Authenticate` challenge names.',
  },
  cacheSize: {
    key: 'tenon.jwt.cache-size',
    type: parse.int,
    option: COUNT,
    default: 1000,
    about: 'How many verified tokens are remembered. 0 remembers none.',
  },
  keyGraceSeconds: {
    key: 'tenon.jwt.key-grace',
    type: parse.int,
    option: SECONDS,
    default: 3600,
    about:
      'For how many seconds expired remote keys are still used, while they are fetched again or their server fails.',
  },
  resourceDirectory: {
    key: 'tenon.resource-directory',
    type: trim,
    option: TEXT,
    default: '.',
    shownDefault: 'The working directory',
    about: 'Where a key file is looked for if its path leads to none.',
  },
});

export const ISSUER = settingsTable('tenon.jwt.issuers.<name>.', {
  issuer: { type: trim, about: "What `iss` must be in this issuer's tokens." },
  publicKey: { key: 'publickey', type: trim, about: "This issuer's public key, as text." },
  keyLocation: { key: 'publickey.location', type: trim, about: "A file or a URL that holds this issuer's public key." },
  discovery: {
    type: parse.boolean,
    default: false,
    about: "`true` finds this issuer's keys through its OpenID Connect document.",
  },
  audiences: {
    type: parse.list,
    shownDefault: 'The top-level one',
    about: "In this issuer's tokens, `aud` must hold one of these names.",
  },
  algorithm: {
    key: 'publickey.algorithm',
    type: trim,
    shownDefault: 'The top-level one',
    about: "The algorithm that this issuer's signatures must have.",
  },
  groupsPath: {
    key: 'path.groups',
    type: trim,
    shownDefault: 'The top-level one',
    about: "The claim that holds the groups in this issuer's tokens.",
  },
});

/** The options in code, outranked by settings. */
export function readOptions(
  settings: Settings,
  inCode: VerifierOptions,
  problems: Problems,
): { options: VerifierOptions; naming: Naming } {
  const present = [...settings.keys()].filter(
    (key) => /^(mp|smallrye|tenon)\.jwt\./.test(key) && problems.attempt(key, () => settings.get(key)) !== undefined,
  );
  const names = new Set(present.flatMap((key) => /^tenon\.jwt\.issuers\.([a-z\d]+)\./.exec(key)?.[1] ?? []));
  const sources = [...names].map((name) => ({ settings, problems, names: { name } }));
  const [ownKeys, issuerKeys] = [keysByOption(VERIFIER), sources.map((source) => keysByOption(ISSUER, source))];
  refuseUnknown(
    present,
    [ownKeys, ...issuerKeys].flatMap((keys) => [...keys.values()]),
    problems,
  );

  const set = VERIFIER.overrides({ settings, problems }) as VerifierOptions;
  if (sources.length > 0) set.issuers = sources.map((source) => ISSUER.overrides(source) as IssuerOptions);
  // A key from the settings replaces the one in code, whichever way each is given.
  const hasKey = set.publicKey || set.keyLocation || set.discovery;
  const replaced = hasKey ? { publicKey: undefined, keyLocation: undefined, discovery: undefined } : {};
  return {
    options: { ...inCode, ...replaced, ...set },
    naming: (option, index) =>
      (index === undefined ? ownKeys : issuerKeys[index])?.get(option) ?? optionName(option, index),
  };
}

function keysByOption(table: Pick<SettingsTable, 'options' | 'keysOf'>, source?: SettingsSource): Map<string, string> {
  return new Map(table.options.map((option) => [option, table.keysOf(option, source)[0]]));
}

/** Whoever sets such a key expects a protection that would be missing. */
function refuseUnknown(present: readonly string[], known: readonly string[], problems: Problems): void {
  // An environment variable is listed with dots where its key has dashes.
  const spellings = new Set([...known, ...known.map((key) => key.replaceAll('-', '.'))]);
  for (const key of present.filter((one) => !spellings.has(one))) {
    const plain = key.toLowerCase().replace(/[^a-z\d]/g, '');
    const near = known.find((one) => [plain, `${plain}s`].includes(one.replace(/[.-]/g, '')));
    const fix = near ? `Did you mean ${near}?` : 'Check its spelling, or unset it.';
    const variable = key.toUpperCase().replace(/\W/g, '_');
    const message = `There is no such key (as a variable, ${variable}). ${fix}`;
    problems.add({ code: 'TENON_JWT_UNKNOWN_KEY', where: key, message });
  }
}
