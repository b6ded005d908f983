import { createClient } from '@tenon/rest-client';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { answer, registered, service, Things } from './support.js';

const following = { proxyFromEnvironment: true };

beforeEach(() => {
  for (const name of ['HTTP_PROXY', 'HTTPS_PROXY', 'NO_PROXY']) vi.stubEnv(name, '').stubEnv(name.toLowerCase(), '');
});
afterEach(() => void vi.unstubAllEnvs());

async function proxied() {
  const [proxy, target] = [await service(answer(200, '"proxy"')), await service(answer(200, '"direct"'))];
  vi.stubEnv('HTTP_PROXY', proxy.url);
  return { proxy, target, baseUrl: target.url };
}

it('RC-66 the option or the key makes a client follow HTTP_PROXY, with the credentials in it', async () => {
  const { proxy, baseUrl } = await proxied();
  vi.stubEnv('HTTP_PROXY', proxy.url.replace('http://', 'me:p%40ss@'));
  const configured = await registered(Things, { 'things/mp-rest/proxyFromEnvironment': true }, { baseUrl });
  expect([await configured.get(), await createClient(Things, { baseUrl, ...following }).get()]).toEqual([
    'proxy',
    'proxy',
  ]);
  expect(proxy.seen[0]).toMatchObject({
    url: `${baseUrl}/things`,
    headers: { 'proxy-authorization': `Basic ${btoa('me:p@ss')}` },
  });
});

it('RC-66 proxyAddress outranks http_proxy, which outranks HTTP_PROXY, and HTTPS_PROXY is not for http', async () => {
  const { proxy, baseUrl } = await proxied();
  const call = (options = {}) => createClient(Things, { baseUrl, ...following, ...options }).get();
  vi.stubEnv('http_proxy', (await service(answer(200, '"lower"'))).url);
  expect([await call(), await call({ proxyAddress: new URL(proxy.url).host })]).toEqual(['lower', 'proxy']);
  vi.stubEnv('http_proxy', '').stubEnv('HTTP_PROXY', '').stubEnv('HTTPS_PROXY', proxy.url);
  expect(await call()).toBe('direct');
});

it.each([
  ['*', '127.0.0.1', 'direct'],
  ['a.test, 127.0.0.1', '127.0.0.1', 'direct'],
  ['127.0.0.1:PORT', '127.0.0.1', 'direct'],
  ['127.0.0.1:1', '127.0.0.1', 'proxy'],
  ['127.0.0.0/8', '127.0.0.1', 'direct'],
  ['10.0.0.0/8 ::1 [::1]:80 fd00::/8', '127.0.0.1', 'proxy'],
  ['LOCALHOST', 'shop.localhost', 'direct'],
  ['.localhost', 'localhost', 'direct'],
  ['*.localhost', 'shop.localhost', 'direct'],
  ['op.localhost', 'shop.localhost', 'proxy'],
])('RC-67 with NO_PROXY=%s, %s is reached: %s', async (entries, host, way) => {
  const { target, baseUrl } = await proxied();
  vi.stubEnv('NO_PROXY', entries.replace('PORT', new URL(baseUrl).port));
  const lookup = (_host: string, _options: unknown, done: any) => done(null, [{ address: '127.0.0.1', family: 4 }]);
  const client = createClient(Things, { baseUrl: baseUrl.replace('127.0.0.1', host), tls: { lookup }, ...following });
  expect(await client.get({ headers: { 'proxy-authorization': 'for the proxy' } })).toBe(way);
  expect(target.seen[0]?.headers['proxy-authorization']).toBeUndefined();
});

it.each([
  ['HTTPS_PROXY', 'socks5://me:secret@127.0.0.1:1', /^(?!.*secret).*HTTPS_PROXY: .*SOCKS/s],
  ['NO_PROXY', '127.0.*', /NO_PROXY: The entry "127.0.\*"/],
  ['no_proxy', '127.0.0.0/33', /no_proxy: The entry/],
])('RC-66 RC-67 %s=%s is a build error', async (name, value, message) => {
  const { baseUrl } = await proxied();
  vi.stubEnv(name, value);
  expect(() => createClient(Things, { baseUrl, ...following })).toThrow(message);
});
