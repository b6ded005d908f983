import { generateKeyPairSync, sign as signBytes } from 'node:crypto';
import { createTestIssuer } from '@tenon/jwt/testing';
import { expect, it } from 'vitest';
import { issuer, keyServer, outcome, problemsOf, sign, verifierWith } from './support.js';

const legacy = generateKeyPairSync('rsa', { modulusLength: 1024 });
const short = { ...legacy.publicKey.export({ format: 'jwk' }), kid: 'legacy' };
const damaged = { kty: 'RSA', kid: 'damaged' };

it.each([short, damaged])('JWT-7 skips the $kid key of a remote set, but not of a local one', async (unusable) => {
  const server = await keyServer();
  server.body = JSON.stringify({ keys: [unusable, ...issuer.jwks.keys] });
  const auth = await server.connect();
  expect(await outcome(auth, sign())).toBe('ok');
  expect(server.logger.warn).toHaveBeenCalledOnce();

  const signed = (await sign({}, { kid: unusable.kid })).replace(/\.[^.]*$/, '');
  const signature = signBytes('sha256', Buffer.from(signed), legacy.privateKey).toString('base64url');
  expect(await outcome(auth, `${signed}.${signature}`)).toBe('key');

  expect(await problemsOf(verifierWith({ publicKey: server.body }))).toEqual({ publicKey: 'TENON_JWT_BAD_KEY' });
  server.body = JSON.stringify({ keys: [unusable] });
  await expect(server.connect()).rejects.toThrow(/too short|damaged/);
});

it('JWT-8 takes Ed25519 under its own name', async () => {
  const { jwks, sign } = await createTestIssuer({ algorithm: 'Ed25519' });
  const auth = await verifierWith({ publicKey: JSON.stringify(jwks), algorithm: 'Ed25519' });
  expect(await outcome(auth, sign({ sub: 'a' }))).toBe('ok');
});
