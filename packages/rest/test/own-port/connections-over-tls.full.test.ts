// Runs the tests of connections, overload and stops as they stand, with TLS put under their servers and clients.
import { once } from 'node:events';
import { describe, vi } from 'vitest';

vi.mock('@tenon/rest', async (original) => {
  const [real, { TLS }] = [await original<any>(), await import('./certificates.js')];
  const withTls = (start: any) => (options: object) => start({ ...options, tls: TLS });
  return { ...real, serve: withTls(real.serve), rest: withTls(real.rest) };
});

vi.mock('node:net', async (original) => {
  const [real, tls, { CA }] = [await original<any>(), await import('node:tls'), await import('./certificates.js')];
  const connect = (first: any, host: string) =>
    tls.connect({ ca: CA.cert, ...(host ? { port: first, host } : first) }).setNoDelay();
  return { ...real, connect };
});

vi.mock('node:http', async (original) => {
  const [real, https, { CA }] = [await original<any>(), await import('node:https'), await import('./certificates.js')];
  const request = (first: any, options: object) =>
    options ? https.request(first, { ...options, ca: CA.cert }) : https.request({ ...first, ca: CA.cert });
  vi.stubGlobal(
    'fetch',
    (url: string) =>
      new Promise((resolve) =>
        request(url, {})
          .on('response', (body) => resolve(new Response(body as any)))
          .end(),
      ),
  );
  return { ...real, request };
});

vi.mock('../support.js', async (original) => {
  const real = await original<any>();
  const startApp = (modules: unknown, keys: any = {}, logger?: unknown) =>
    real.startApp(modules, { ...keys, 'management.tls.enabled': 'management.port' in keys }, logger);
  return { ...real, startApp, ways: real.ways.filter(([name]: [string]) => name === 'serve' || name === 'rest()') };
});

vi.mock('../wire.js', async (original) => {
  const real = await original<any>();
  // One by one, so that the server takes them in this order.
  async function wires(url: string, count: number) {
    const all = [];
    while (all.length < count) {
      all.push(real.wire(url));
      await once(all.at(-1).socket, 'secureConnect');
    }
    await real.turns();
    return all;
  }
  return { ...real, wires };
});

describe('RST-90 over TLS', async () => {
  await import('../connections.built.test.js');
  await import('../overload.built.test.js');
  await import('../stopping.test.js');
});
