import { parse } from '@tenon/core';
import { calculateJwkThumbprint, exportJWK, exportSPKI, generateKeyPair, SignJWT } from 'jose';
import type { Algorithm } from './keys/algorithms.js';

/** Changes what `createTestIssuer()` stands in for. */
export interface TestIssuerOptions {
  /** The `iss` of its tokens. The default is `tenon-test`. */
  issuer?: string;
  /** The algorithm of its signatures, which decides the kind of key. The default is `RS256`. */
  algorithm?: Algorithm;
}

/** Changes one token of a test issuer. */
export interface SignOptions {
  /** How long the token lasts, such as `30s` or `12h`. The default is `1h`. */
  expiresIn?: string;
  /** Members to add to the token's header, or to replace in it. */
  header?: Readonly<Record<string, unknown>>;
}

/** Stands in for an identity provider. Give a verifier its `issuer` and `publicKey`. */
export interface TestIssuer {
  /** The `iss` of its tokens. */
  readonly issuer: string;
  /** The key that verifies its tokens, as PEM text. */
  readonly publicKey: string;
  /** The same key as a key set, to serve from a URL. */
  readonly jwks: { readonly keys: readonly Readonly<Record<string, unknown>>[] };
  /** Adds `iss`, `iat` and `exp`. Claims of those names replace them, and `undefined` leaves one out. */
  sign(claims: Readonly<Record<string, unknown>>, options?: SignOptions): Promise<string>;
}

/**
 * Makes a key pair and signs tokens with it, for tests and local runs. Nothing trusts it until it is given `publicKey`.
 *
 * @example
 * const issuer = await createTestIssuer();
 * const token = await issuer.sign({ upn: 'admin', groups: ['admin'] }, { expiresIn: '12h' });
 */
export async function createTestIssuer(options: TestIssuerOptions = {}): Promise<TestIssuer> {
  const { issuer = 'tenon-test', algorithm: alg = 'RS256' } = options;
  const { publicKey, privateKey } = await generateKeyPair(alg);
  const jwk = await exportJWK(publicKey);
  const kid = await calculateJwkThumbprint(jwk);
  return {
    issuer,
    publicKey: await exportSPKI(publicKey),
    jwks: { keys: [{ ...jwk, kid, alg, use: 'sig' }] },
    async sign(claims, { expiresIn = '1h', header } = {}) {
      const iat = Math.floor(Date.now() / 1000);
      const exp = iat + Math.ceil(parse.duration(String(expiresIn)) / 1000);
      const token = new SignJWT({ iss: issuer, iat, exp, ...claims });
      return token.setProtectedHeader({ alg, kid, typ: 'JWT', ...header }).sign(privateKey);
    },
  };
}
