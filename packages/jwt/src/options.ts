import type { Logger, Principal } from '@tenon/core';
import type { Algorithm, DecryptAlgorithm } from './keys/algorithms.js';
import type { SignerOptions } from './signing/options.js';
import type { Signer } from './signing/signer.js';

/** One issuer whose tokens are accepted. Give one of `publicKey`, `keyLocation` and `discovery`. */
export interface IssuerOptions {
  /** The value that a token's `iss` claim must have, character for character. */
  issuer: string;
  /** The public key as text: PEM, a certificate, a JWK or a JWKS. The last two may be encoded as base64url. */
  publicKey?: string | undefined;
  /** A file, or an `http:` or `https:` URL, that holds the public key. Keys from a URL are refreshed. */
  keyLocation?: string | undefined;
  /** Whether to find the keys through the issuer's OpenID Connect document. */
  discovery?: boolean | undefined;
  /** A token's `aud` claim must hold one of these names. By default it is not checked. */
  audiences?: readonly string[] | undefined;
  /** The only algorithm that is accepted. The default is `RS256`. */
  algorithm?: Algorithm | undefined;
  /** Several accepted algorithms in place of `algorithm`, as while the issuer changes to another kind of key. */
  algorithms?: readonly Algorithm[] | undefined;
  /** The claim that holds the roles, such as `realm_access/roles`. The default is `groups`. */
  groupsPath?: string | undefined;
  /** Splits the groups where they are one string. By default only `scope` and `scp` are split, at spaces. */
  groupsSeparator?: string | undefined;
  /** The claims that a token must have. */
  requiredClaims?: readonly string[] | undefined;
  /** The values that claims must have, such as `{ client_id: ['web', 'app'] }`. Of a list, any one value will do. */
  claimValues?: Readonly<Record<string, string | readonly string[]>> | undefined;
  /** What the header's `typ` must be, such as RFC 9068's `at+jwt`. By default it is not checked. */
  tokenType?: string | undefined;
}

/**
 * The options of `createVerifier()`. Give `signer`, `issuers`, or `issuer` with one of `publicKey`, `keyLocation` and
 * `discovery`.
 */
export interface VerifierOptions extends Partial<IssuerOptions> {
  /** Issuers besides `issuer`, or in its place. Each inherits the options that it leaves out, except for keys. */
  issuers?: readonly IssuerOptions[] | undefined;
  /** Accepts this signer's tokens. It stands in for `issuer`, the key and, unless they are given, `algorithms` and `audiences`. */
  signer?: Signer | undefined;
  /** Where to read a private RSA key. With it, only encrypted tokens are accepted. */
  decryptKeyLocation?: string | undefined;
  /** The algorithm that an encrypted token must use. By default both `RSA-OAEP` and `RSA-OAEP-256` are accepted. */
  decryptAlgorithm?: DecryptAlgorithm | undefined;
  /**
   * Works out the caller's groups from the claims, in place of `groupsPath`. It may be async. Its result is cached with
   * the token.
   */
  groupsOf?: ((claims: Principal['claims']) => unknown) | undefined;
  /** The extra roles that each group grants, such as `{ staff: ['read', 'write'] }`. */
  roleMapping?: Readonly<Record<string, readonly string[]>> | undefined;
  /** How far the issuer's clock may differ. The default is 0. */
  clockSkewSeconds?: number | undefined;
  /** How long after `iat` a token is accepted. By default, until it expires. */
  tokenAgeSeconds?: number | undefined;
  /** Where requests carry the token. The default is `Authorization`. */
  header?: 'Authorization' | 'Cookie' | undefined;
  /** The words that may stand before the token in `Authorization`, in any letter case. The default is `['Bearer']`. */
  schemes?: readonly string[] | undefined;
  /** The cookie's name, when `header` is `Cookie`. The default is `Bearer`. */
  cookie?: string | undefined;
  /** The realm that every `WWW-Authenticate` challenge names. By default they name none. */
  realm?: string | undefined;
  /** How many verified tokens are remembered. The default is 1000. */
  cacheSize?: number | undefined;
  /** How long expired remote keys are still used, while a fetch runs or their server fails. The default is 3600. */
  keyGraceSeconds?: number | undefined;
  /** Where a key file is looked for if its path leads to none. The default is the working directory. */
  resourceDirectory?: string | undefined;
  /** Returns the time in milliseconds since the epoch. The default is `Date.now`. */
  clock?: (() => number) | undefined;
  /**
   * Gets a warning for each failed fetch of keys, and at `debug` the reason of each refusal. The default is the app's
   * logger, or standard error.
   */
  logger?: Logger | undefined;
}

/** The options of `jwt()`: those of a verifier, and how to sign. A config key overrides its option. */
export interface JwtOptions extends Omit<VerifierOptions, 'signer'> {
  /** How the app signs tokens. Unless another key to verify with is given, it then accepts its own. */
  signer?: SignerOptions | Signer | undefined;
  /** Where the app serves the signer's key set, such as `/.well-known/jwks.json`. By default it is not served. */
  jwksPath?: string | undefined;
}

export type OptionName = Exclude<keyof VerifierOptions, 'signer'>;

/** What a start-up problem calls an option: its own name, or its config key. `index` is a place in `issuers`. */
export type Naming = (option: string, index?: number) => string;

export const optionName: Naming = (option, index) => (index === undefined ? option : `issuers[${index}].${option}`);
