import type { KeyObject } from 'node:crypto';

/** The type or curve of key that each algorithm needs, in Node's words. HMAC is left out: its verifiers can also sign. */
export const KEY_KINDS = {
  RS256: 'rsa',
  RS384: 'rsa',
  RS512: 'rsa',
  PS256: 'rsa',
  PS384: 'rsa',
  PS512: 'rsa',
  ES256: 'prime256v1',
  ES384: 'secp384r1',
  ES512: 'secp521r1',
  EdDSA: 'ed25519',
  Ed25519: 'ed25519',
} as const;

export type Algorithm = keyof typeof KEY_KINDS;

export const ALGORITHMS = Object.keys(KEY_KINDS) as readonly Algorithm[];

export const DECRYPT_ALGORITHMS = ['RSA-OAEP', 'RSA-OAEP-256'] as const;

export type DecryptAlgorithm = (typeof DECRYPT_ALGORITHMS)[number];

/** What keys are wanted for, in the words of a JWK's `use`. */
export type Purpose =
  | { readonly use: 'sig'; readonly algorithms: readonly Algorithm[] }
  | { readonly use: 'enc'; readonly algorithms: readonly DecryptAlgorithm[] };

/** Those of the purpose's algorithms that need a key of this kind. */
export function algorithmsFor(key: KeyObject, purpose: Purpose): readonly string[] {
  const kind = key.asymmetricKeyDetails?.namedCurve ?? key.asymmetricKeyType;
  if (purpose.use === 'enc') return kind === 'rsa' ? purpose.algorithms : [];
  return purpose.algorithms.filter((name) => KEY_KINDS[name] === kind);
}
