import { parse } from '@tenon/core';
import { settingsTable } from '@tenon/core/support';
import { COUNT, isNames, isRecord, matching, mustBe, oneOf, SECONDS, TEXT } from './checks.js';
import { parseClaimPath } from './claims.js';
import { refuseOption } from './errors.js';
import { separatorOf } from './groups.js';
import { ALGORITHMS, type Algorithm, DECRYPT_ALGORITHMS } from './keys/algorithms.js';

// A properties file keeps the spaces at the end of a line, where nobody sees them.
const trim = (text: string): string => text.trim();

const separator = (text: string): string => text.trim() || text;

/** Such as `token_use=access, client_id=web, client_id=app`. */
function claimValues(text: string): Record<string, string[]> {
  const values = new Map<string, string[]>();
  for (const pair of parse.list(text)) {
    const [, name = '', value = ''] =
      /^([^=]*?)\s*=\s*(.*)$/s.exec(pair) ?? refuseOption('Write <claim>=<value>, with commas between several.');
    values.set(name, [...(values.get(name) ?? []), value]);
  }
  return Object.fromEntries(values);
}

/** A list of both is the same as none. */
function decryptAlgorithm(text: string): string | undefined {
  return String(parse.list(text).sort()) === String(DECRYPT_ALGORITHMS) ? undefined : text.trim();
}

const isSome = (value: unknown): value is string[] => isNames(value) && value.length > 0;

function checkSchemes(value: unknown): unknown {
  const names = isSome(value) ? value.map((name) => name.toLowerCase()) : [''];
  if (!names.every((name) => /^[a-z][\w-]*$/.test(name)) || new Set(names).size < names.length) {
    refuseOption('It must be a list of one or more different words, such as Bearer and Token.');
  }
  if (names.includes('dpop')) refuseOption('DPoP cannot be among them, since its proofs would not be checked.');
  return value;
}

// No key has a capital, so each can be found from the dotted form of its environment variable.
export const VERIFIER = settingsTable('', {
  issuer: {
    key: 'mp.jwt.verify.issuer',
    type: trim,
    option: TEXT,
    about: "The value that a token's `iss` claim must have.",
  },
  publicKey: {
    key: 'mp.jwt.verify.publickey',
    type: trim,
    option: TEXT,
    about:
      'The public key that verifies tokens, as text: PEM, a certificate, a JWK or a JWKS. The last two may be encoded as base64url.',
  },
  keyLocation: {
    key: 'mp.jwt.verify.publickey.location',
    type: trim,
    option: TEXT,
    about:
      'A file, or an `http:` or `https:` URL, that holds the public key as PEM, a certificate, a JWK or a JWKS. The last two may be encoded as base64url.',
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
    option: mustBe('a list of one or more names', isSome),
    shownDefault: 'Not checked',
    about:
      "A token's `aud` claim must hold one of these names. Set this if your issuer also makes tokens for other applications.",
  },
  algorithms: {
    key: 'mp.jwt.verify.publickey.algorithm',
    type: parse.list,
    option: mustBe(
      `one or more of: ${ALGORITHMS.join(', ')}`,
      (value) => isSome(value) && value.every((name) => ALGORITHMS.includes(name as Algorithm)),
    ),
    default: 'RS256',
    about:
      'The signature algorithms that are accepted: `RS`, `PS` or `ES` followed by 256, 384 or 512, `EdDSA` or `Ed25519`.',
  },
  decryptKeyLocation: {
    key: 'mp.jwt.decrypt.key.location',
    type: trim,
    option: TEXT,
    about: 'A file or URL that holds the private RSA key for [encrypted tokens](docs/keys.md#encrypted-tokens).',
  },
  decryptAlgorithm: {
    key: 'mp.jwt.decrypt.key.algorithm',
    type: decryptAlgorithm,
    option: oneOf(DECRYPT_ALGORITHMS),
    shownDefault: 'Both',
    about: 'The algorithm that an encrypted token must have: `RSA-OAEP` or `RSA-OAEP-256`.',
  },
  clockSkewSeconds: {
    key: 'mp.jwt.verify.clock.skew',
    type: parse.int,
    option: SECONDS,
    default: 0,
    about: "How many seconds the issuer's clock may differ from this service's when a token's times are checked.",
  },
  tokenAgeSeconds: {
    key: 'mp.jwt.verify.token.age',
    type: parse.int,
    option: SECONDS,
    shownDefault: 'No limit',
    about: 'How many seconds after its `iat` claim a token is still accepted.',
  },
  header: {
    key: 'mp.jwt.token.header',
    type: trim,
    option: matching(/^(authorization|cookie)$/i, 'Authorization or Cookie'),
    default: 'Authorization',
    about: 'The header in which requests carry the token: `Authorization` or `Cookie`.',
  },
  schemes: {
    key: 'smallrye.jwt.token.schemes',
    type: parse.list,
    option: checkSchemes,
    default: 'Bearer',
    about: 'The schemes that may stand before the token in the `Authorization` header, such as `Bearer,Token`.',
  },
  cookie: {
    key: 'mp.jwt.token.cookie',
    type: trim,
    option: matching(/^[\w!#$%&'*+.^`|~-]+$/, 'the name of a cookie'),
    default: 'Bearer',
    about: 'The name of the cookie that holds the token, if `mp.jwt.token.header` is `Cookie`.',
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
      "The claim that holds the caller's roles. A nested claim is written as a path, such as `realm_access/roles`. Put double quotes around a claim name that contains a slash.",
  },
  groupsSeparator: {
    key: 'smallrye.jwt.groups-separator',
    type: separator,
    option: mustBe(
      'text, or a regular expression that matches no empty text',
      (value) => typeof value === 'string' && separatorOf(value) !== undefined,
    ),
    shownDefault: 'A space in `scope` and `scp`, and else none',
    about:
      'The separator at which the roles are split if their claim is a single string. It is read as a regular expression if it contains a backslash or `[`.',
  },
  requiredClaims: {
    key: 'smallrye.jwt.required.claims',
    type: parse.list,
    option: mustBe(
      'a list of names. To require a value, use "claimValues" (tenon.jwt.claim-values)',
      (value) => isNames(value) && !value.some((name) => name.includes('=')),
    ),
    about: 'The claims that a token must have.',
  },
  claimValues: {
    key: 'tenon.jwt.claim-values',
    type: claimValues,
    option: mustBe(
      'an object with a text, or a list of one or more, for each claim',
      (value) => isRecord(value) && Object.entries(value).every(([name, values]) => name && isSome([values].flat())),
    ),
    about:
      'The [values that claims must have](docs/claims.md#required-claims), such as `token_use=access,client_id=web`.',
  },
  tokenType: {
    key: 'tenon.jwt.token-type',
    type: trim,
    option: matching(/^[\w.+-]+(\/[\w.+-]+)?$/, 'one media type, such as at+jwt'),
    shownDefault: 'Not checked',
    about: "The value that `typ` must have in a token's header, such as RFC 9068's `at+jwt`.",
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
    about:
      'How many verified tokens are cached, so that their signatures are not checked again. 0 turns the cache off.',
  },
  keyGraceSeconds: {
    key: 'tenon.jwt.key-grace',
    type: parse.int,
    option: SECONDS,
    default: 3600,
    about:
      'Keys from a URL are fresh for ten minutes. This is how many seconds longer they stay in use while they are fetched again, or while their server fails.',
  },
  resourceDirectory: {
    key: 'tenon.resource-directory',
    type: trim,
    option: TEXT,
    default: '.',
    shownDefault: 'The working directory',
    about: 'A second folder in which a key file is looked for, if it is not found from the working directory.',
  },
});

export const ISSUER = settingsTable('tenon.jwt.issuers.<name>.', {
  issuer: { type: trim, about: "The value that the `iss` claim has in this issuer's tokens." },
  publicKey: { key: 'publickey', type: trim, about: "This issuer's public key, as text." },
  keyLocation: { key: 'publickey.location', type: trim, about: "A file or a URL that holds this issuer's public key." },
  discovery: {
    type: parse.boolean,
    default: false,
    about: "`true` finds this issuer's keys through its OpenID Connect document.",
  },
  audiences: {
    type: parse.list,
    shownDefault: 'The top-level setting',
    about: "In this issuer's tokens, `aud` must hold one of these names.",
  },
  algorithms: {
    key: 'publickey.algorithm',
    type: parse.list,
    shownDefault: 'The top-level setting',
    about: 'The signature algorithms that are accepted from this issuer.',
  },
  groupsPath: {
    key: 'path.groups',
    type: trim,
    shownDefault: 'The top-level setting',
    about: "The claim that holds the caller's roles in this issuer's tokens.",
  },
  groupsSeparator: {
    type: separator,
    shownDefault: 'The top-level setting',
    about: "The separator at which this issuer's roles are split if their claim is a single string.",
  },
  requiredClaims: {
    key: 'required.claims',
    type: parse.list,
    shownDefault: 'The top-level setting',
    about: "The claims that this issuer's tokens must have.",
  },
  claimValues: {
    type: claimValues,
    shownDefault: 'The top-level setting',
    about: "The values that claims must have in this issuer's tokens.",
  },
  tokenType: {
    type: trim,
    shownDefault: 'The top-level setting',
    about: "The value that `typ` must have in the header of this issuer's tokens.",
  },
});
