import { compactVerify } from 'jose/jws/compact/verify';
import { importJWK } from 'jose/key/import';
import type { Algorithm } from './keys/algorithms.js';
import type { Key } from './keys/text.js';

/** Each key as Web Crypto wants it. In that form jose accepts it for the one algorithm that it was imported for. */
const imported = new WeakMap<Key, { [Name in Algorithm]?: Awaited<ReturnType<typeof importJWK>> }>();

/** Rejects with jose's errors. */
export function checkSignature(token: string, key: Key, algorithm: Algorithm): Promise<{ payload: Uint8Array }> {
  const ready = imported.get(key)?.[algorithm];
  if (ready) return compactVerify(token, ready);
  return importJWK(key.key.export({ format: 'jwk' }), algorithm).then((fresh) => {
    imported.set(key, { ...imported.get(key), [algorithm]: fresh });
    return compactVerify(token, fresh);
  });
}
