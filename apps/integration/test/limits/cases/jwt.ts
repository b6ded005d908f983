import { createVerifier } from '@tenon/jwt';
import { createTestIssuer } from '@tenon/jwt/testing';
import { listen, logger } from '../../support/loopback.js';
import { type Case, GIB, padded, requireWhole } from '../case.js';

const { issuer, publicKey, jwks, sign } = await createTestIssuer({ algorithm: 'ES256' });
const options = { issuer, algorithm: 'ES256', logger } as const;

/** Base64 skips every fourth length, so the header is padded too. */
async function tokenOf(length: number) {
  const spare = Math.floor(((length - (await sign({ sub: 'a', pad: '' })).length) * 3) / 4);
  for (let less = 0; ; less++) {
    for (const pad of ['', 'v', 'vv']) {
      const token = await sign({ sub: 'a', pad: 'v'.repeat(spare - less) }, { header: { pad } });
      if (token.length === length) return token;
    }
  }
}

export const CASES: Record<string, Case> = {
  'A token': {
    async offer(length) {
      const token = length < 2 ** 20 ? await tokenOf(length) : 'a.a.'.padEnd(length, 'a');
      return (await createVerifier({ ...options, publicKey })).verify(token);
    },
    refusal: /at most/,
    far: 100_000_000,
  },
  'An answer of a key server': {
    async offer(size) {
      const keyLocation = await listen((_, response) => padded(size, JSON.stringify(jwks)).pipe(response));
      return (await createVerifier({ ...options, keyLocation })).verify(await sign({ sub: 'a' }));
    },
    refusal: /no keys/,
    far: GIB,
  },
  'Remembered tokens; of the largest size': {
    async offer(count) {
      const verifier = await createVerifier({ ...options, publicKey });
      const verifyNew = async (n: number) => verifier.verify(await sign({ sub: `${n}`, pad: 'v'.repeat(11_500) }));
      const first = await verifyNew(0);
      for (let n = 1; n < count; n++) await verifyNew(n);
      requireWhole((await verifier.verify(first.rawToken)) === first ? count : 0, count);
    },
    refusal: /^0 are kept/,
    // They would take more than the heap.
    far: 12_000,
  },
};
