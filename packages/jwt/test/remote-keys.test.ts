import { inspect } from 'node:util';
import { createVerifier } from '@tenon/jwt';
import { expect, it, onTestFinished, vi } from 'vitest';
import { fakeLogger, issuer, keyServer, outcome, problemsOf, sign, stranger, verifierWith } from './support.js';

const json = JSON.stringify;
const jwk = issuer.jwks.keys[0]!;

/** Answers in place of the network. */
function stubFetch(answer: (url: string) => object) {
  const spy = vi.spyOn(globalThis, 'fetch').mockImplementation(async (url) => Response.json(answer(String(url))));
  onTestFinished(() => spy.mockRestore());
  return spy;
}

it('JWT-15 drops a key that is replaced under the same kid', async () => {
  const server = await keyServer();
  const [auth, old] = [await server.connect(), await sign()];
  const rotated = await stranger.sign({ sub: 'a' }, { header: { kid: jwk.kid } });
  await auth.verify(old);

  server.body = json({ keys: [{ ...stranger.jwks.keys[0], kid: jwk.kid }] });
  server.now += 600_000;

  expect([await outcome(auth, rotated), await outcome(auth, old)]).toEqual(['ok', 'signature']);
});

it('JWT-15 follows a key that gets another kid', async () => {
  const server = await keyServer();
  const auth = await server.connect();

  server.body = json({ keys: [{ ...jwk, kid: 'renamed' }] });
  server.now += 600_000;

  expect([await outcome(auth, sign({}, { kid: 'renamed' })), await outcome(auth, sign())]).toEqual(['ok', 'key']);
});

it('JWT-14 does not fetch for a new token whose key is fresh', async () => {
  const server = await keyServer();
  const auth = await server.connect();

  server.now += 599_999;

  expect([await outcome(auth, sign()), server.requests.length]).toEqual(['ok', 1]);
});

it('JWT-15 fetches new keys once they are stale, though a fetch failed while they were fresh', async () => {
  const server = await keyServer();
  const auth = await server.connect();
  server.status = 500;
  server.now += 30_000;
  expect(await outcome(auth, sign({}, { kid: 'unknown' }))).toBe('key');

  Object.assign(server, { status: 200, body: json(stranger.jwks), now: server.now + 570_000 });

  await expect.poll(() => outcome(auth, sign())).toBe('key');
});

it('JWT-11 logs where a fetch failed, but not the query', async () => {
  const server = await keyServer(500);
  const auth = await server.connect();

  expect(server.logger.warn.mock.calls).toMatchObject([[{ location: `${server.url}/keys` }, expect.any(String)]]);
  expect(inspect(server.logger.warn.mock.calls, { depth: 9 })).not.toContain('v=1');
  await expect(auth.verify(await sign())).rejects.toHaveProperty('code', 'TENON_JWT_KEYS_UNAVAILABLE');
});

it('JWT-13 warns when the key server has no key for the algorithm', async () => {
  const server = await keyServer();
  await server.connect({ algorithm: 'ES256' });

  expect(server.logger.warn).toHaveBeenCalledOnce();
});

it('JWT-10 reads 1 MiB from the key server, and no more', async () => {
  const server = await keyServer();
  server.body = server.body.padEnd(2 ** 20);
  expect(await outcome(await server.connect(), sign())).toBe('ok');
  server.body += ' ';
  expect(await outcome(await server.connect(), sign())).toBe(503);
});

it('JWT-10 fetches from https:, and refuses a URL that is malformed or holds credentials', async () => {
  const fetched = stubFetch(() => issuer.jwks);
  for (const keyLocation of ['https://user@id.invalid', 'https://:secret@id.invalid', 'https://[']) {
    expect(await problemsOf(verifierWith({ keyLocation }))).toEqual({ keyLocation: 'TENON_JWT_BAD_KEY' });
  }
  expect(fetched).not.toHaveBeenCalled();

  expect(await outcome(await verifierWith({ keyLocation: 'https://id.invalid/keys' }), sign())).toBe('ok');
});

it.each([
  ['http://localhost:8080', true],
  ['http://127.0.10.10', true],
  ['http://[::1]', true],
  ['http://notlocalhost', false],
  ['ftp://localhost', false],
])('JWT-46 whether discovery takes %s for loopback is %s', async (name, isTaken) => {
  stubFetch((url) => (url.endsWith('/keys') ? issuer.jwks : { issuer: name, jwks_uri: `${name}/keys` }));

  const result = await createVerifier({ issuer: name, discovery: true, logger: fakeLogger() }).then(
    (auth) => outcome(auth, sign({ iss: name })),
    (error) => error.problems[0].code,
  );

  expect(result).toBe(isTaken ? 'ok' : 'TENON_JWT_BAD_OPTION');
});

it('JWT-46 does not start on a document that is no object, or whose jwks_uri is no text', async () => {
  const name = 'https://id.invalid';
  let document: object;
  stubFetch((url) => (url.endsWith('/keys') ? issuer.jwks : document));

  for (document of [[], { issuer: name, jwks_uri: [`${name}/keys`] }]) {
    expect(await problemsOf(createVerifier({ issuer: name, discovery: true }))).toEqual({
      discovery: 'TENON_JWT_BAD_KEY',
    });
  }
});
