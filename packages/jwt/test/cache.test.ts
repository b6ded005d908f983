import { createTestIssuer } from '@tenon/jwt/testing';
import { expect, it, onTestFinished, vi } from 'vitest';
import { issuer, keyServer, outcome, sign, stranger, verifierWith } from './support.js';

const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

/** Gives a function that tells how many signatures were checked since it was last called. */
function countSignatureChecks() {
  const spy = vi.spyOn(crypto.subtle, 'verify');
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.splice(0).length;
}

it('JWT-47 checks the signature of a repeated token once, and then answers without a promise', async () => {
  const [auth, token, checks] = [await verifierWith(), await sign(), countSignatureChecks()];
  const first = auth.authenticate(bearer(token));
  expect(first).toBeInstanceOf(Promise);
  const caller = await first;
  expect(auth.authenticate(bearer(token))).toBe(caller);
  expect([await auth.verify(token), checks()]).toEqual([caller, 1]);

  const forged = `${token.slice(0, token.lastIndexOf('.'))}.${(await stranger.sign({})).split('.')[2]}`;
  expect([await outcome(auth, forged), await outcome(auth, forged), checks()]).toEqual(['signature', 'signature', 2]);
  expect(await outcome(await verifierWith({ publicKey: stranger.publicKey }), token)).toBe('signature');
});

it('JWT-47 does not take other claims under the signature of a remembered token', async () => {
  const [auth, token, other] = [await verifierWith(), await sign(), await sign({ groups: ['admin'] })];
  const caller = await auth.verify(token);
  const spliced = `${other.slice(0, other.lastIndexOf('.'))}.${token.split('.')[2]}`;
  expect(await outcome(auth, spliced)).toBe('signature');
  expect(auth.authenticate(bearer(token))).toBe(caller);
});

it.each([
  [undefined, 1000],
  [2, 2],
])('JWT-47 with the size %s, remembers the %i tokens used most lately', async (cacheSize, size) => {
  const { publicKey, sign } = await createTestIssuer({ algorithm: 'EdDSA' });
  const auth = await verifierWith({ publicKey, algorithm: 'EdDSA', cacheSize });
  const [extra, ...tokens] = await Promise.all(
    Array.from({ length: size + 1 }, (_, index) => sign({ sub: `u${index}` })),
  );
  const checks = countSignatureChecks();
  for (const token of [...tokens, ...tokens, tokens[0]]) await auth.verify(token!);
  expect(checks()).toBe(size);
  for (const token of [extra, tokens[0]]) await auth.verify(token!);
  expect(checks()).toBe(1);
  await auth.verify(tokens[1]!);
  expect(checks()).toBe(1);
});

it('JWT-47 remembers nothing with the size 0', async () => {
  const [auth, token, checks] = [await verifierWith({ cacheSize: 0 }), await sign(), countSignatureChecks()];
  expect([await outcome(auth, token), await outcome(auth, token), checks()]).toEqual(['ok', 'ok', 2]);
});

it('JWT-47 judges the time claims of a remembered token on every use', async () => {
  let seconds = 1000;
  const auth = await verifierWith({ clock: () => seconds * 1000, tokenAgeSeconds: 200 });
  const [short, long] = [await sign({ iat: 900, nbf: 950, exp: 1050 }), await sign({ iat: 900, exp: 9000 })];
  const checks = countSignatureChecks();
  const seen = [];
  for (seconds of [1000, 1049, 1050, 1100, 1101, 949])
    seen.push(`${await outcome(auth, short)} ${await outcome(auth, long)}`);
  expect(seen).toEqual(['ok ok', 'ok ok', 'expired ok', 'expired ok', 'expired expired', 'claim ok']);
  expect(checks()).toBe(2);
  await expect(auth.authenticate(bearer(short))).rejects.toHaveProperty('httpProblem.status', 401);
});

it('JWT-47 forgets all tokens when a key is withdrawn, and none when one is added', async () => {
  const server = await keyServer();
  const auth = await server.connect();
  const [old, rotated, checks] = [await sign(), await stranger.sign({ sub: 'a' }), countSignatureChecks()];
  await auth.verify(old);
  server.body = JSON.stringify({ keys: [...issuer.jwks.keys, ...stranger.jwks.keys] });
  server.now += 30_000;
  expect([await outcome(auth, rotated), await outcome(auth, old), checks()]).toEqual(['ok', 'ok', 2]);
  server.body = JSON.stringify(stranger.jwks);
  server.now += 600_000;
  await expect.poll(() => outcome(auth, old)).toBe('key');
  expect([await outcome(auth, rotated), checks()]).toEqual(['ok', 1]);
});

it('JWT-47 does not remember a token whose key was withdrawn while it was being verified', async () => {
  const server = await keyServer();
  const held: (() => void)[] = [];
  const auth = await server.connect({
    groupsOf: ({ sub }: any) => (sub === 'slow' ? new Promise<void>((resolve) => held.push(resolve)) : []),
  });
  const token = await sign({ sub: 'slow' });
  const underWay = auth.verify(token);
  await expect.poll(() => held.length).toBe(1);
  server.body = JSON.stringify(stranger.jwks);
  server.now += 30_000;
  await auth.verify(await stranger.sign({ sub: 'a' }));
  held[0]?.();
  await underWay;
  expect(await outcome(auth, token)).toBe('key');
});

it('JWT-47 lets no request alter what another sees', async () => {
  const auth = await verifierWith();
  const token = await sign({ aud: ['shop'], groups: ['user'], deep: { list: [{ n: 1 }] } });
  const caller: any = await auth.verify(token);
  const before = JSON.stringify(caller);
  const changes = [
    () => caller.groups.push('admin'),
    () => caller.claims.groups.push('admin'),
    () => Object.assign(caller.claim('deep').list[0], { n: 2 }),
    () => Object.assign(caller.claims, { exp: 1e12 }),
    () => Object.assign(caller, { name: 'admin' }),
    () => Object.assign(caller, { hasRole: () => true }),
  ];
  for (const change of changes) expect(change).toThrow(TypeError);
  caller.audiences.push('bank');
  const next = await auth.verify(token);
  expect([JSON.stringify(next), next.audiences]).toEqual([before, ['shop']]);
});

it('JWT-47 judges a header anew for each verifier, and a bad one each time', async () => {
  const [usual, other] = [await verifierWith(), await verifierWith({ algorithm: 'PS256' })];
  const [token, compressed] = [await sign(), await sign({}, { zip: 'DEF' })];
  expect([await outcome(usual, token), await outcome(other, token)]).toEqual(['ok', 'algorithm']);
  expect([await outcome(usual, compressed), await outcome(usual, compressed)]).toEqual(['malformed', 'malformed']);
});
