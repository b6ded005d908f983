import { generateKeyPairSync } from 'node:crypto';
import type { RequestListener } from 'node:http';
import { config } from '@tenon/config';
import { contract, currentContext } from '@tenon/core';
import { jwt } from '@tenon/jwt';
import { HttpServer, implement, rest } from '@tenon/rest';
import Provider from 'oidc-provider';
import { listen, startApp } from 'test-support/apps';
import { temporaryFolder } from 'test-support/folders';
import { expect, it } from 'vitest';

const signingKey = (kid: string) => ({
  ...generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' }),
  kid,
});

/** A real OpenID provider. It signs with the first of its keys, and publishes all. */
async function startProvider(...keys: object[]) {
  let current: RequestListener;
  const paths: string[] = [];
  const issuer = await listen((request, response) => {
    paths.push(request.url!);
    current(request, response);
  });
  const useKeys = (...keys: object[]) => {
    const client = {
      client_secret: 'secret',
      grant_types: ['client_credentials'],
      redirect_uris: [],
      response_types: [],
    };
    current = new Provider(issuer, {
      jwks: { keys },
      cookies: { keys: ['unused'] },
      clients: ['admin', 'guest'].map((client_id) => ({ ...client, client_id })),
      ttl: { ClientCredentials: 3600 },
      extraTokenClaims: (_, token) => ({ groups: [token.clientId] }),
      features: {
        devInteractions: { enabled: false },
        clientCredentials: { enabled: true },
        resourceIndicators: {
          enabled: true,
          getResourceServerInfo: () => ({ scope: 'read', accessTokenFormat: 'jwt' }),
        },
      },
    }).callback();
  };
  useKeys(...keys);
  async function tokenFor(client: string, resource = 'urn:shop'): Promise<string> {
    const response = await fetch(`${issuer}/token`, {
      method: 'POST',
      headers: { authorization: `Basic ${btoa(`${client}:secret`)}` },
      body: new URLSearchParams({ grant_type: 'client_credentials', resource }),
    });
    expect(response.status).toBe(200);
    return ((await response.json()) as any).access_token;
  }
  return { issuer, useKeys, tokenFor, keyFetches: () => paths.filter((path) => path === '/jwks').length };
}

async function startService(env: Record<string, string>, clock?: () => number) {
  const Orders = contract('orders', '/orders', { list: { method: 'GET', roles: ['admin'] } });
  const resources = [implement(Orders, { list: () => ({ caller: currentContext().principal?.name }) })];
  const app = await startApp([config({ cwd: temporaryFolder(), env, argv: [] }), jwt({ clock }), rest({ resources })]);
  return async (token: string) => {
    const response = await fetch(`${app.get(HttpServer).url}/orders`, {
      headers: { authorization: `Bearer ${token}` },
    });
    return response.ok ? ((await response.json()) as any).caller : response.status;
  };
}

it('JWT-14 JWT-15 JWT-46 JWT-47 takes tokens from an OpenID provider through discovery, across a key rotation', async () => {
  const [first, second] = [signingKey('first'), signingKey('second')];
  const provider = await startProvider(first);
  let now = Date.now();
  const env = {
    MP_JWT_VERIFY_ISSUER: provider.issuer,
    MP_JWT_VERIFY_AUDIENCES: 'urn:shop',
    TENON_JWT_DISCOVERY: 'true',
  };
  const call = await startService(env, () => now);
  const old = await provider.tokenFor('admin');
  expect(await call(old)).toBe('admin');
  expect(await call(await provider.tokenFor('guest'))).toBe(403);
  expect(await call(await provider.tokenFor('admin', 'urn:bank'))).toBe(401);

  provider.useKeys(second, first);
  const rotated = await provider.tokenFor('admin');
  expect([await call(rotated), provider.keyFetches()]).toEqual([401, 1]);
  now += 30_000;
  expect(await Promise.all([rotated, rotated, old].map(call))).toEqual(['admin', 'admin', 'admin']);
  expect(provider.keyFetches()).toBe(2);

  provider.useKeys(second);
  now += 600_000;
  await expect.poll(() => call(old)).toBe(401);
  expect([await call(rotated), provider.keyFetches()]).toEqual(['admin', 3]);
});

it('JWT-46 accepts two providers that environment variables name, and no third', async () => {
  const [staff, partners, other] = await Promise.all([1, 2, 3].map(() => startProvider(signingKey('same'))));
  const call = await startService({
    TENON_JWT_ISSUERS_STAFF_ISSUER: staff!.issuer,
    TENON_JWT_ISSUERS_STAFF_DISCOVERY: 'true',
    TENON_JWT_ISSUERS_PARTNERS_ISSUER: partners!.issuer,
    TENON_JWT_ISSUERS_PARTNERS_PUBLICKEY_LOCATION: `${partners!.issuer}/jwks`,
  });
  const tokens = await Promise.all([staff, partners, other].map((provider) => provider!.tokenFor('admin')));
  expect([await Promise.all(tokens.map(call)), other!.keyFetches()]).toEqual([['admin', 'admin', 401], 0]);
});
