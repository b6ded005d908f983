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
    about: 'The RSA, EC or Ed25519 key that signs, in one of [these forms](docs/signing.md#keys).',
  },
  keyLocation: {
    key: 'smallrye.jwt.sign.key.location',
    type: trim,
    option: TEXT,
    about: 'A file that holds the key that signs.',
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
    about: 'The `kid` of new tokens. It also picks the key that signs from a set.',
  },
  algorithm: {
    key: 'smallrye.jwt.new-token.signature-algorithm',
    type: (text) => ALGORITHM(ALGORITHMS.find((name) => name.toLowerCase() === text.trim().toLowerCase())),
    option: ALGORITHM,
    shownDefault: 'What suits the key',
    about: 'The algorithm of new signatures. An RSA key has `RS256` unless this or its JWK names another.',
  },
  issuer: {
    key: 'smallrye.jwt.new-token.issuer',
    type: trim,
    option: TEXT,
    shownDefault: 'In an app, `mp.jwt.verify.issuer`',
    about: 'The `iss` of new tokens.',
  },
  audiences: {
    key: 'smallrye.jwt.new-token.audience',
    type: parse.list,
    option: mustBe('a list of names', isNames),
    about: 'The `aud` of new tokens.',
  },
  expiresIn: {
    key: 'smallrye.jwt.new-token.lifespan',
    type: (text) => lifetimeOf(isBareNumber(text) ? `${text.trim()}s` : text),
    option: lifetimeOf,
    default: '5m',
    about: 'How long a new token lasts. A bare number is seconds in the key, and milliseconds in the option.',
  },
  overrideClaims: {
    key: 'smallrye.jwt.new-token.override-matching-claims',
    type: parse.boolean,
    option: FLAG,
    default: false,
    about: 'With `true`, the issuer and the audiences replace an `iss` and an `aud` among the claims.',
  },
  addDefaultClaims: {
    key: 'smallrye.jwt.new-token.add-default-claims',
    type: parse.boolean,
    option: FLAG,
    default: true,
    about: 'With `false`, new tokens get no `iat` and `jti`, and an `exp` only from the `expiresIn` of `sign`.',
  },
  otherKeys: {
    key: 'tenon.jwt.sign.other-keys',
    type: (text) => [text],
    option: mustBe('a list of keys', (value) => Array.isArray(value) && value.every(isKey)),
    about:
      'Keys that are published but do not sign, for a [rotation](docs/signing.md#rotation). The key holds a JWKS, or one PEM after another.',
  },
  otherKeyLocations: {
    key: 'tenon.jwt.sign.other-keys.location',
    type: parse.list,
    option: mustBe('a list of files', isNames),
    about: 'Files that hold keys that are published but do not sign.',
  },
  relaxKeyValidation: {
    key: 'smallrye.jwt.sign.relax-key-validation',
    type: (text) => parse.boolean(text) && refuseOption('It must be false, since an RSA key needs 2048 bits or more.'),
    option: false,
    default: false,
    about: 'Only `false` is accepted: a short RSA key never signs.',
  },
});

export const PUBLISHING = settingsTable('', {
  jwksPath: {
    key: 'tenon.jwt.sign.jwks-path',
    type: (text) => PATH(text.trim()),
    option: PATH,
    shownDefault: 'Not served',
    about:
      "Where an app serves the signer's key set, such as `/.well-known/jwks.json`. It is an option of `jwt()` itself.",
  },
});
