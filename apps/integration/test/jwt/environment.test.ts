import { generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { config } from '@tenon/config';
import { jwt, Verifier } from '@tenon/jwt';
import { createTestIssuer } from '@tenon/jwt/testing';
import { startApp } from 'test-support/apps';
import { temporaryFolder } from 'test-support/folders';
import { expect, it } from 'vitest';

const { issuer, publicKey } = await createTestIssuer();
const least = { MP_JWT_VERIFY_ISSUER: issuer, MP_JWT_VERIFY_PUBLICKEY: publicKey };
const startWith = (env: Record<string, string>) => startApp([config({ cwd: temporaryFolder(), env, argv: [] }), jwt()]);

it('accepts the environment variable of every key', async () => {
  const folder = temporaryFolder();
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  writeFileSync(join(folder, 'public.pem'), publicKey);
  writeFileSync(join(folder, 'private.pem'), privateKey.export({ type: 'pkcs8', format: 'pem' }));
  await startWith(least);
  const app = await startWith({
    MP_JWT_VERIFY_ISSUER: issuer,
    MP_JWT_VERIFY_PUBLICKEY_LOCATION: 'public.pem',
    MP_JWT_VERIFY_PUBLICKEY_ALGORITHM: 'PS256',
    MP_JWT_VERIFY_AUDIENCES: 'a,b',
    MP_JWT_VERIFY_CLOCK_SKEW: '5',
    MP_JWT_VERIFY_TOKEN_AGE: '60',
    MP_JWT_DECRYPT_KEY_LOCATION: 'private.pem',
    MP_JWT_DECRYPT_KEY_ALGORITHM: 'RSA-OAEP',
    MP_JWT_TOKEN_HEADER: 'Cookie',
    MP_JWT_TOKEN_COOKIE: 'session',
    SMALLRYE_JWT_PATH_GROUPS: 'realm_access/roles',
    TENON_JWT_DISCOVERY: 'false',
    TENON_JWT_REALM: 'shop',
    TENON_JWT_CACHE_SIZE: '10',
    TENON_JWT_KEY_GRACE: '0',
    TENON_RESOURCE_DIRECTORY: folder,
  });
  const { securityScheme, challenge } = app.get(Verifier);
  expect([securityScheme?.name, challenge(401)]).toEqual(['session', 'Bearer realm="shop"']);
});

it.each([
  ['MP_JWT_VERIFY_AUDIENCE', 'mp.jwt.verify.audiences'],
  ['MP_JWT_VERIFY_PUBLIC_KEY_LOCATION', 'mp.jwt.verify.publickey.location'],
])('does not start with the misspelt %s', async (variable, meant) => {
  await expect(startWith({ ...least, [variable]: 'shop' })).rejects.toThrow(`${variable}). Did you mean ${meant}?`);
});
