import type { JsonWebKey, KeyObject, webcrypto } from 'node:crypto';
import type { Algorithm } from '../keys/algorithms.js';

/** A key as text or as the bytes of a file (PEM, DER, a JWK, a JWKS, or base64 of one of them), or as an object. */
export type KeyInput =
  | string
  | Uint8Array
  | KeyObject
  | webcrypto.CryptoKey
  | JsonWebKey
  | {
      /** The type of key in a JWK: `RSA`, `EC` or `OKP`. */
      readonly kty?: string | undefined;
    }
  | {
      /** The JWKs of a key set. */
      readonly keys: readonly object[];
    };

/** The options of a signer. Give `issuer`, and one of `privateKey`, `keyLocation` and `generatedKeyLocation`. */
export interface SignerOptions {
  /** The RSA, EC or Ed25519 key that signs. */
  privateKey?: KeyInput | undefined;
  /** The path or `file:` URL of a file that holds the private key. */
  keyLocation?: string | undefined;
  /**
   * A path at which a new private key is written on the first start, and read on later ones. It is used only while
   * neither `privateKey` nor `keyLocation` is set, so a service runs from a fresh clone and takes a real key in
   * production. Keep the file out of version control.
   */
  generatedKeyLocation?: string | undefined;
  /** The `iss` of the tokens. */
  issuer?: string | undefined;
  /** The `kid` of the tokens, which also picks the key from a set. By default it is the JWK's, or else a thumbprint. */
  keyId?: string | undefined;
  /**
   * The algorithm that signs. The default is the JWK's `alg`, or else the usual one for the kind of key, such as
   * `RS256`.
   */
  algorithm?: Algorithm | undefined;
  /** The `aud` of the tokens. */
  audiences?: readonly string[] | undefined;
  /** How long a token lasts, such as `1h`. A number is milliseconds. The default is `5m`. */
  expiresIn?: number | string | undefined;
  /** Keys that sign nothing but are published, since they did sign or will: public or private ones, or key sets. */
  otherKeys?: readonly KeyInput[] | undefined;
  /** Files that hold keys that are published but sign nothing, as in `otherKeys`. */
  otherKeyLocations?: readonly string[] | undefined;
  /** With `true`, `issuer` and `audiences` replace the `iss` and `aud` among the claims. */
  overrideClaims?: boolean | undefined;
  /** With `false`, tokens get no `iat`, `jti` and `exp` unless they are asked for. */
  addDefaultClaims?: boolean | undefined;
  /** Where a key file is looked for if its path leads to none. The default is the working directory. */
  resourceDirectory?: string | undefined;
  /** Returns the time in milliseconds since the epoch. The default is `Date.now`. */
  clock?: (() => number) | undefined;
}

/** What can differ from one token to the next. */
export interface NewTokenOptions {
  /** How long this token lasts, such as `1h`. A number is milliseconds. */
  readonly expiresIn?: number | string | undefined;
  /** The `typ` in its header, such as RFC 9068's `at+jwt`. The default is `JWT`. */
  readonly type?: string | undefined;
}
