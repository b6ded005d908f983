import { generateKeyPairSync } from 'node:crypto';
import type { RequestListener } from 'node:http';
import { config } from '@tenon/config';
import { jwt, Verifier } from '@tenon/jwt';
import Provider from 'oidc-provider';
import { listen, startApp } from 'test-support/apps';
import { temporaryFolder } from 'test-support/folders';
import { expect, it } from 'vitest';

it("JWT-51 JWT-53 JWT-55 JWT-56 JWT-57 takes a provider's RFC 9068 tokens, across a change from RSA to EC", async () => {
  let serve: RequestListener;
  const issuer = await listen((request, response) => serve(request, response));
  const pairs = [
    generateKeyPairSync('rsa', { modulusLength: 2048 }),
    generateKeyPairSync('ec', { namedCurve: 'P-256' }),
  ];
  const keys = pairs.map(({ privateKey }) => privateKey.export({ format: 'jwk' }));
  const client = {
    client_secret: 'secret',
    grant_types: ['client_credentials'],
    redirect_uris: [],
    response_types: [],
  };
  function signWith(alg: 'RS256' | 'ES256') {
    const getResourceServerInfo = () => ({
      scope: 'read write',
      accessTokenFormat: 'jwt' as const,
      jwt: { sign: { alg } },
    });
    serve = new Provider(issuer, {
      jwks: { keys: alg === 'RS256' ? keys.slice(0, 1) : keys },
      cookies: { keys: ['unused'] },
      clients: ['web', 'other'].map((client_id) => ({ ...client, client_id })),
      ttl: { ClientCredentials: 3600 },
      features: {
        devInteractions: { enabled: false },
        clientCredentials: { enabled: true },
        resourceIndicators: { enabled: true, getResourceServerInfo },
      },
    }).callback();
  }
  async function tokenFor(name: string): Promise<string> {
    const body = new URLSearchParams({ grant_type: 'client_credentials', resource: 'urn:shop', scope: 'read write' });
    const headers = { authorization: `Basic ${btoa(`${name}:secret`)}` };
    return ((await (await fetch(`${issuer}/token`, { method: 'POST', headers, body })).json()) as any).access_token;
  }
  const env = {
    MP_JWT_VERIFY_ISSUER: issuer,
    MP_JWT_VERIFY_PUBLICKEY_ALGORITHM: 'RS256,ES256',
    SMALLRYE_JWT_PATH_GROUPS: 'scope',
    SMALLRYE_JWT_REQUIRED_CLAIMS: 'jti,client_id',
    TENON_JWT_CLAIM_VALUES: 'client_id=web',
    TENON_JWT_DISCOVERY: 'true',
    TENON_JWT_TOKEN_TYPE: 'at+jwt',
  };
  let now = Date.now();
  signWith('RS256');
  const app = await startApp([config({ cwd: temporaryFolder(), env, argv: [] }), jwt({ clock: () => now })]);
  const groupsOf = async (token: string) => (await app.get(Verifier).verify(token)).groups;
  const old = await tokenFor('web');

  signWith('ES256');
  now += 30_000;

  expect(await Promise.all([old, await tokenFor('web')].map(groupsOf))).toEqual(Array(2).fill(['read', 'write']));
  await expect(groupsOf(await tokenFor('other'))).rejects.toThrow('its "client_id" is not acceptable');
});
