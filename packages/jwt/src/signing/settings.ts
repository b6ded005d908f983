import { parse } from '@tenon/core';
import { millisecondsOf, settingsTable } from '@tenon/core/support';
import { isNames, matching, mustBe, oneOf, TEXT } from '../checks.js';
import { refuseOption } from '../errors.js';
import { ALGORITHMS } from '../keys/algorithms.js';

const trim = (text: string): string => text.trim();
const isBareNumber = (time: unknown): boolean => typeof time === 'number' || /^\s*[\d.]+\s*$/.test(String(time));

/** In whole seconds. Other libraries read a bare number as seconds, so one that looks meant that way is refused. */
export function lifetimeOf(given: unknown): number {
  const seconds = millisecondsOf(given) / 1000;
  if (!(seconds > 0 && Number.isFinite(seconds)))
    refuseOption("A token's lifetime must be a duration above 0, such as '15m'.");
  if (isBareNumber(given) && !Number.isInteger(seconds)) {
    refuseOption(`A number is milliseconds, and a token lasts whole seconds. For seconds, write '${given}s'.`);
  }
  return Math.ceil(seconds);
}

const isKey = (value: unknown): boolean => typeof value === 'string' || (typeof value === 'object' && value !== null);
const FLAG = oneOf([true, false]);
const PATH = matching(/^(\/[\w.~-]+)+$/, 'a path, such as /.well-known/jwks.json');
const ALGORITHM = oneOf(ALGORITHMS);

export const SIGNER = settingsTable('', {
  privateKey: {
    key: 'smallrye.jwt.sign.key',
    type: trim,
    option: mustBe(
      'a key, as text, bytes or an object. If it is a promise, await it',
      (key) => isKey(key) && !(key instanceof Promise),
    ),
    about: 'The private RSA, EC or Ed25519 key that signs tokens, in one of [these forms](docs/signing.md#keys).',
  },
  keyLocation: {
    key: 'smallrye.jwt.sign.key.location',
    type: trim,
    option: TEXT,
    about: 'A file that holds the private key that signs tokens.',
  },
  generatedKeyLocation: {
    key: 'tenon.jwt.sign.generated-key.location',
    type: trim,
    option: TEXT,
    about:
      'A path at which a new private key is written on the first start, and read on later ones. It is used only while no other signing key is set.',
  },
  keyId: {
    key: 'smallrye.jwt.sign.key.id',
    type: trim,
    option: TEXT,
    shownDefault: "The JWK's, or else the key's thumbprint",
    about:
      'The key id (`kid`) in the header of new tokens. If the private key is given as a set, this also picks the key that signs.',
  },
  algorithm: {
    key: 'smallrye.jwt.new-token.signature-algorithm',
    type: (text) => ALGORITHM(ALGORITHMS.find((name) => name.toLowerCase() === text.trim().toLowerCase())),
    option: ALGORITHM,
    shownDefault: 'What suits the key',
    about:
      "The algorithm with which tokens are signed. For an RSA key it is `RS256`, unless this setting or the key's JWK names another.",
  },
  issuer: {
    key: 'smallrye.jwt.new-token.issuer',
    type: trim,
    option: TEXT,
    shownDefault: 'In an app, `mp.jwt.verify.issuer`',
    about: 'The `iss` claim of new tokens.',
  },
  audiences: {
    key: 'smallrye.jwt.new-token.audience',
    type: parse.list,
    option: mustBe('a list of names', isNames),
    about: 'The `aud` claim of new tokens.',
  },
  expiresIn: {
    key: 'smallrye.jwt.new-token.lifespan',
    type: (text) => lifetimeOf(isBareNumber(text) ? `${text.trim()}s` : text),
    option: lifetimeOf,
    default: '5m',
    about:
      'How long a new token lasts. A number without a unit is seconds in the config key, but milliseconds in the option.',
  },
  overrideClaims: {
    key: 'smallrye.jwt.new-token.override-matching-claims',
    type: parse.boolean,
    option: FLAG,
    default: false,
    about:
      "With `true`, the signer's issuer and audiences replace an `iss` or `aud` in the claims that are passed to `sign`.",
  },
  addDefaultClaims: {
    key: 'smallrye.jwt.new-token.add-default-claims',
    type: parse.boolean,
    option: FLAG,
    default: true,
    about:
      'With `false`, new tokens get no `iat` and no `jti`, and get an `exp` only if `sign` is called with `expiresIn`.',
  },
  otherKeys: {
    key: 'tenon.jwt.sign.other-keys',
    type: (text) => [text],
    option: mustBe('a list of keys', (value) => Array.isArray(value) && value.every(isKey)),
    about:
      'Keys that are published but sign nothing, for a [rotation](docs/signing.md#rotation). In config, give a JWKS, or several PEM keys one after another.',
  },
  otherKeyLocations: {
    key: 'tenon.jwt.sign.other-keys.location',
    type: parse.list,
    option: mustBe('a list of files', isNames),
    about: 'Files that hold keys that are published but sign nothing.',
  },
  relaxKeyValidation: {
    key: 'smallrye.jwt.sign.relax-key-validation',
    type: (text) => parse.boolean(text) && refuseOption('It must be false, since an RSA key needs 2048 bits or more.'),
    option: false,
    default: false,
    about: 'SmallRye uses this key to allow RSA keys of fewer than 2048 bits. Tenon accepts only `false`.',
  },
});

export const PUBLISHING = settingsTable('', {
  jwksPath: {
    key: 'tenon.jwt.sign.jwks-path',
    type: (text) => PATH(text.trim()),
    option: PATH,
    shownDefault: 'Not served',
    about:
      "The path at which an app serves the signer's public keys, such as `/.well-known/jwks.json`. Pass this option to `jwt()` itself, not inside `signer`.",
  },
});
