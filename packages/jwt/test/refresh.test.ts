import { generateKeyPairSync } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { currentContext, withContext } from '@tenon/core';
import { createVerifier, type VerifierOptions } from '@tenon/jwt';
import { CompactEncrypt } from 'jose';
import { expect, it, onTestFinished, vi } from 'vitest';
import { fakeLogger, issuer, keyServer, listen, outcome, sign, stranger } from './support.js';

/** Two generations of a remote key, with the tokens of each. */
interface Generations {
  readonly options: Partial<VerifierOptions>;
  readonly bodies: readonly string[];
  token(generation: number): Promise<string>;
}

function signing(url: string, options: Partial<VerifierOptions>): Generations {
  const signers = [issuer, stranger];
  return {
    options,
    bodies: signers.map(({ jwks }) => JSON.stringify({ keys: [{ ...jwks.keys[0], kid: 'same' }] })),
    token: (generation) =>
      signers[generation]!.sign({ iss: url, sub: crypto.randomUUID() }, { header: { kid: 'same' }, expiresIn: '1d' }),
  };
}

function decrypting(url: string): Generations {
  const pairs = [0, 1].map(() => generateKeyPairSync('rsa', { modulusLength: 2048 }));
  return {
    options: { publicKey: issuer.publicKey, decryptKeyLocation: url },
    bodies: pairs.map(({ privateKey }) => String(privateKey.export({ type: 'pkcs8', format: 'pem' }))),
    token: async (generation) =>
      new CompactEncrypt(Buffer.from(await issuer.sign({ iss: url, sub: 'a' }, { expiresIn: '1d' })))
        .setProtectedHeader({ alg: 'RSA-OAEP', enc: 'A256GCM', cty: 'JWT' })
        .encrypt(pairs[generation]!.publicKey),
  };
}

/** A verifier whose server answers the first fetch, and leaves the later ones to the test. */
async function withSilentServer(generationsAt: (url: string) => Generations, options: Partial<VerifierOptions> = {}) {
  // A token that waits for a fetch then waits for good.
  const timeout = vi.spyOn(AbortSignal, 'timeout').mockImplementation(() => new AbortController().signal);
  onTestFinished(() => timeout.mockRestore());
  const held: ServerResponse[] = [];
  let isSilent = false;
  const url: string = await listen((request, response) => {
    if (request.url!.includes('.well-known')) response.end(JSON.stringify({ issuer: url, jwks_uri: `${url}/keys` }));
    else if (isSilent) held.push(response);
    else response.end(generations.bodies[0]);
  });
  const generations = generationsAt(url);
  const time = { now: Date.now() };
  const clock = () => time.now;
  const auth = await createVerifier({ issuer: url, clock, logger: fakeLogger(), ...generations.options, ...options });
  isSilent = true;
  return { ...generations, auth, held, time };
}

const atLocation = (url: string) => signing(url, { keyLocation: url });

it.each([
  ['a location', atLocation],
  ['discovery', (url: string) => signing(url, { discovery: true })],
  ['a location of decryption keys', decrypting],
])('JWT-50 serves with the known keys of %s until a refetch replaces them', async (_, generationsAt) => {
  const { auth, held, time, token, bodies } = await withSilentServer(generationsAt);
  const remembered = await token(0);
  await auth.verify(remembered);

  time.now += 600_000;
  expect(await outcome(auth, remembered)).toBe('ok');
  await expect.poll(() => held).toHaveLength(1);
  const rotated = outcome(auth, await token(1));
  const meanwhile = await token(0);
  expect([await outcome(auth, meanwhile), await outcome(auth, remembered)]).toEqual(['ok', 'ok']);

  held[0]!.end(bodies[1]);
  expect(await rotated).toBe('ok');
  for (const withdrawn of [remembered, meanwhile])
    expect(await outcome(auth, withdrawn)).toMatch(/signature|decryption/);
  expect(held).toHaveLength(1);
});

it.each([
  [3600, 600_000],
  [0, 570_000],
])('JWT-50 with a grace of %i s, refetches from %i ms on and serves until the grace ends', async (grace, due) => {
  const { auth, held, time, token } = await withSilentServer(atLocation, { keyGraceSeconds: grace });
  const [known, start, fetched] = [await token(0), time.now, vi.spyOn(globalThis, 'fetch')];
  onTestFinished(() => fetched.mockRestore());
  const end = 600_000 + grace * 1000;
  const seen = [];
  for (const age of [due - 1, due, end - 1]) {
    time.now = start + age;
    seen.push(`${await outcome(auth, known)} ${fetched.mock.calls.length}`);
  }
  expect(seen).toEqual(['ok 0', 'ok 1', 'ok 1']);

  time.now = start + end;
  const late = outcome(auth, known);
  await expect.poll(() => held).toHaveLength(1);
  held[0]!.destroy();
  expect(await late).toBe(503);
});

it("JWT-50 refetches outside the request's context, and outlives a logger that throws", async () => {
  const server = await keyServer();
  const [auth, token] = [await server.connect(), await sign()];
  const contexts: unknown[] = [];
  server.logger.warn.mockImplementation(() => {
    contexts.push(currentContext());
    throw new Error('The log is full');
  });
  Object.assign(server, { status: 500, now: server.now + 600_000 });

  await withContext({ headers: { cookie: 'private' } }, () => auth.verify(token));

  await expect.poll(() => contexts).toEqual([{}]);
  Object.assign(server, { status: 200, body: JSON.stringify(stranger.jwks), now: server.now + 30_000 });
  await expect.poll(() => outcome(auth, token)).toBe('key');
});
