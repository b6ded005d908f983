import { generateKeyPairSync, type KeyObject } from 'node:crypto';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { jwt, Verifier } from '@tenon/jwt';
import { CompactEncrypt } from 'jose';
import { expect, it } from 'vitest';
import {
  fakeLogger,
  fileWith,
  issuer,
  keyServer,
  outcome,
  problemsOf,
  sign,
  started,
  stranger,
  verifierWith,
} from './support.js';

const json = JSON.stringify;
const encoded = (text: string) => Buffer.from(text).toString('base64url');
const rsa = (modulusLength = 2048) => generateKeyPairSync('rsa', { modulusLength });
const pemOf = (key: KeyObject) =>
  key.export({ type: key.type === 'public' ? 'spki' : 'pkcs8', format: 'pem' }) as string;
const jwkOf = (key: KeyObject, kid?: string) => ({ ...key.export({ format: 'jwk' }), kid });
const formatsOf = (key: KeyObject) => {
  const texts = [json(jwkOf(key)), json({ keys: [jwkOf(key)] })];
  return [pemOf(key), ...texts, ...texts.map(encoded)];
};
const [ours, other] = [rsa(), rsa()];
const LOCATION = 'mp.jwt.decrypt.key.location';

const encrypt = async (text: string | Promise<string>, header = {}, key = ours.publicKey) =>
  new CompactEncrypt(Buffer.from(await text))
    .setProtectedHeader({ alg: 'RSA-OAEP', enc: 'A256GCM', ...header })
    .encrypt(key);
const nested = (claims = {}, header = {}, key?: KeyObject) => encrypt(sign(claims), { cty: 'JWT', ...header }, key);
const bare = async (claims = {}) => encrypt(Buffer.from((await sign(claims)).split('.')[1]!, 'base64url').toString());

async function verifierOf(settings: object = {}, logger = fakeLogger()) {
  const defaults = {
    'mp.jwt.verify.issuer': issuer.issuer,
    'mp.jwt.verify.publickey': issuer.publicKey,
    [LOCATION]: fileWith(pemOf(ours.privateKey)),
    ...settings,
  };
  return (await started({ modules: [jwt()], defaults, logger })).get(Verifier);
}

const MODES = [
  { kind: 'signed', settings: { [LOCATION]: '' }, make: sign, warnings: 0 },
  { kind: 'signed and encrypted', settings: {}, make: nested, warnings: 0 },
  { kind: 'encrypted', settings: { 'mp.jwt.verify.publickey': '' }, make: bare, warnings: 1 },
];

it.each(MODES)(
  'JWT-1 JWT-18 with the keys for $kind tokens, accepts no other kind',
  async ({ settings, make, warnings }) => {
    const logger = fakeLogger();
    const auth = await verifierOf(settings, logger);
    for (const mode of MODES) expect(await outcome(auth, mode.make())).toBe(mode.make === make ? 'ok' : 'malformed');
    expect(logger.warn.mock.calls.filter(([, message]) => /not signed/.test(message))).toHaveLength(warnings);
  },
);

it.each(MODES)('JWT-57 needs the "typ" beside the claims of $kind tokens', async ({ kind, settings, make }) => {
  const withType = async (type: string) => verifierOf({ ...settings, 'tenon.jwt.token-type': type });
  const token =
    kind === 'encrypted'
      ? encrypt(Buffer.from((await sign()).split('.')[1]!, 'base64url').toString(), { typ: 'JWT' })
      : make();

  expect([await outcome(await withType('JWT'), token), await outcome(await withType('at+jwt'), token)]).toEqual([
    'ok',
    'claim',
  ]);
});

it.each(MODES)('JWT-22 needs the exact issuer in $kind tokens', async ({ settings, make }) => {
  const auth = await verifierOf(settings);
  for (const iss of [undefined, `${issuer.issuer}/`, issuer.issuer.toUpperCase(), [issuer.issuer]]) {
    expect(await outcome(auth, make({ iss }))).toBe('claim');
  }
  expect(await outcome(auth, make())).toBe('ok');
  expect(await problemsOf(verifierOf({ ...settings, 'mp.jwt.verify.issuer': '' }))).toEqual({
    'mp.jwt.verify.issuer': 'TENON_JWT_BAD_OPTION',
  });
});

it('JWT-19 reads a private key in five formats, from files, resources and URLs', async () => {
  const [server, token] = [await keyServer(), await nested()];
  for (server.body of formatsOf(ours.privateKey)) {
    const file = fileWith(server.body);
    for (const location of [file, pathToFileURL(file).href, '/key.pem', server.url]) {
      const auth = await verifierOf({ [LOCATION]: location, 'tenon.resource-directory': dirname(file) });
      expect(await outcome(auth, token)).toBe('ok');
    }
  }
  server.status = 302;
  expect(await outcome(await verifierOf({ [LOCATION]: server.url }), token)).toBe(503);
});

it('JWT-19 refuses a public, short, locked, inline or other than RSA key, without printing it', async () => {
  const withFile = (text: string) => verifierOf({ [LOCATION]: fileWith(text) });
  for (const text of formatsOf(ours.publicKey))
    await expect(withFile(text)).rejects.toThrow(`${LOCATION}: It holds a public key`);
  await expect(withFile(pemOf(rsa(1024).privateKey))).rejects.toThrow('too short');
  await expect(withFile(pemOf(generateKeyPairSync('ed25519').privateKey))).rejects.toThrow('no key for RSA-OAEP');
  const locked = ours.privateKey.export({ type: 'pkcs8', format: 'pem', cipher: 'aes-256-cbc', passphrase: 'x' });
  await expect(withFile(locked as string)).rejects.toThrow('passphrase');
  for (const key of [LOCATION, 'mp.jwt.decrypt.key']) {
    const { message } = await verifierOf({ [key]: pemOf(ours.privateKey) }).catch((error) => error);
    expect(message).toContain(`${key}: `);
    expect(message).not.toContain(pemOf(ours.privateKey).split('\n')[2]);
  }
});

it('JWT-19 picks the decryption key by kid', async () => {
  const withKeys = (...keys: object[]) => verifierOf({ [LOCATION]: fileWith(json({ keys })) });
  const outcomes = (auth: Verifier) =>
    Promise.all(['ours', undefined, 'other', 'unknown'].map((kid) => outcome(auth, nested({}, { kid }))));
  const first = jwkOf(other.privateKey, 'other');
  expect(await outcomes(await withKeys(first, jwkOf(ours.privateKey, 'ours')))).toEqual([
    'ok',
    'ok',
    'decryption',
    'key',
  ]);
  expect(await outcomes(await withKeys(first, jwkOf(ours.privateKey)))).toEqual(['ok', 'ok', 'decryption', 'ok']);
});

it('JWT-20 accepts both OAEP algorithms unless one is set, and only A256GCM', async () => {
  const key = 'mp.jwt.decrypt.key.algorithm';
  const headers = [{}, { alg: 'RSA-OAEP-256' }, { alg: 'RSA-OAEP-512' }, { enc: 'A128GCM' }, { enc: 'A256CBC-HS512' }];
  const accepted = async (algorithm: string) => {
    const auth = await verifierOf({ [key]: algorithm });
    return Promise.all(headers.map((header) => outcome(auth, nested({}, header))));
  };
  const never = ['algorithm', 'algorithm', 'algorithm'];
  expect(await accepted('')).toEqual(['ok', 'ok', ...never]);
  expect(await accepted('RSA-OAEP-256, RSA-OAEP')).toEqual(['ok', 'ok', ...never]);
  expect(await accepted('RSA-OAEP')).toEqual(['ok', 'algorithm', ...never]);
  expect(await accepted('RSA-OAEP-256')).toEqual(['algorithm', 'ok', ...never]);
  for (const bad of [{ [key]: 'RSA1_5' }, { [key]: 'RSA-OAEP', [LOCATION]: '' }]) {
    expect(await problemsOf(verifierOf(bad))).toEqual({ [key]: 'TENON_JWT_BAD_OPTION' });
  }
});

it('JWT-20 rejects a token for another key, and one with any part damaged or missing', async () => {
  const auth = await verifierOf();
  expect(await outcome(auth, nested({}, {}, other.publicKey))).toBe('decryption');
  const parts = (await nested()).split('.');
  for (const [index, part] of parts.entries()) {
    for (const damaged of ['', 'A', part.slice(4), (part[0] === 'A' ? 'B' : 'A') + part.slice(1)]) {
      expect(await outcome(auth, parts.with(index, damaged).join('.'))).toMatch(/^(decryption|malformed)$/);
    }
  }
});

it('JWT-17 JWT-21 needs cty JWT and no zip, and then judges the inner token by every rule', async () => {
  const auth = await verifierOf({ 'mp.jwt.verify.audiences': 'shop' });
  const good = { aud: 'shop' };
  const token = await nested(good, { cty: 'jwt' });
  expect(await auth.verify(token)).toMatchObject({ name: 'user', rawToken: token });
  for (const header of [{ cty: undefined }, { cty: 'json' }, { zip: 'DEF' }]) {
    expect(await outcome(auth, nested(good, header))).toBe('malformed');
  }
  const unsigned = `${encoded('{"alg":"none"}')}.${(await sign(good)).split('.')[1]}.`;
  const inner = [
    stranger.sign({ sub: 'a', ...good }),
    unsigned,
    sign(),
    sign({ ...good, iat: 1, exp: 2 }),
    token,
    '{}',
  ];
  expect(await Promise.all(inner.map((text) => outcome(auth, encrypt(text, { cty: 'JWT' }))))).toEqual([
    ...['signature', 'algorithm', 'claim', 'expired', 'malformed', 'malformed'],
  ]);
});

it('JWT-18 with no verification key, refuses claims that are marked as a signed token', async () => {
  const auth = await verifierOf({ 'mp.jwt.verify.publickey': '' });
  const claims = Buffer.from((await sign()).split('.')[1]!, 'base64url').toString();
  expect(await outcome(auth, encrypt(claims, { cty: 'JWT' }))).toBe('malformed');
});

it('JWT-16 refuses an encrypted token with anything before or after it', async () => {
  const [auth, token] = [await verifierOf(), await nested()];
  for (const padded of [` ${token}`, `${token} `]) expect(await outcome(auth, padded)).toBe('malformed');
});

it('JWT-19 reads a private key as PKCS#1 too', async () => {
  const auth = await verifierOf({ [LOCATION]: fileWith(ours.privateKey.export({ type: 'pkcs1', format: 'pem' })) });
  expect(await outcome(auth, nested())).toBe('ok');
});

it('JWT-19 takes a decryption key that names its operation or one algorithm', async () => {
  const token = await nested();
  for (const members of [{ key_ops: ['decrypt'] }, { key_ops: ['unwrapKey'] }, { alg: 'RSA-OAEP' }]) {
    const auth = await verifierOf({ [LOCATION]: fileWith(json({ ...jwkOf(ours.privateKey), ...members })) });
    expect(await outcome(auth, token)).toBe('ok');
  }
});

it.each([
  ['signing', 'keyLocation', nested, 'signature'],
  ['decryption', 'decryptKeyLocation', nested, 'decryption'],
  ['only', 'decryptKeyLocation', bare, 'decryption'],
])('JWT-47 refuses a remembered encrypted token once its %s key is withdrawn', async (kind, option, make, reason) => {
  const server = await keyServer();
  const isSigning = kind === 'signing';
  server.body = isSigning ? issuer.publicKey : pemOf(ours.privateKey);
  const auth = await verifierWith({
    ...(kind === 'only' && { publicKey: undefined }),
    decryptKeyLocation: fileWith(pemOf(ours.privateKey)),
    [option]: server.url,
    clock: () => server.now,
    logger: server.logger,
  });
  const token = await make();
  await auth.verify(token);

  server.body = isSigning ? stranger.publicKey : pemOf(other.privateKey);
  server.now += 600_000;

  await expect.poll(() => outcome(auth, token)).toBe(reason);
});
