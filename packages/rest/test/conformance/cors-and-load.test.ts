import { currentContext } from '@tenon/core';
import { respond } from '@tenon/rest';
import { describe, expect, it, vi } from 'vitest';
import { auth, call, callUnfinished, fakeLogger, gate, one, statusesOf, ways } from '../support.js';

const SHOP = 'https://shop.example';
const corsOf = ({ headers }: any) =>
  Object.fromEntries(
    Object.entries(headers).flatMap(([name, value]) =>
      name.startsWith('access-control-') ? [[name.slice(15), value]] : [],
    ),
  );

describe.each(ways)('%s', (_way, start) => {
  it('RST-45 an allowed origin gets the CORS headers on every response, and no other origin does', async () => {
    const resources = [
      one({}, () => respond(200, 1, { vary: 'Cookie' })),
      one({ path: '/fails' }, () => Promise.reject(new Error())),
    ];
    const from = (url: string, origin: string, path = '/', method = 'GET') =>
      call(url, path, { method, headers: { origin } });
    expect(corsOf(await from(await start({ resources }), SHOP))).toEqual({});

    const cors = { origins: ['http://other.example', SHOP], credentials: true, exposedHeaders: ['Location', 'ETag'] };
    const url = await start({ resources, cors, logger: fakeLogger() });
    const allowed = await Promise.all([from(url, SHOP), from(url, SHOP, '/fails'), from(url, SHOP, '/', 'PUT')]);
    expect(allowed.map(({ status, headers }) => [status, headers.vary])).toEqual([
      [200, 'Origin, Cookie'],
      [500, 'Origin'],
      [405, 'Origin'],
    ]);
    for (const answer of allowed)
      expect(corsOf(answer)).toEqual({
        'allow-origin': SHOP,
        'allow-credentials': 'true',
        'expose-headers': 'Location, ETag',
      });
    for (const origin of [`${SHOP}.evil.example`, 'http://shop.example', 'null']) {
      const answer = await from(url, origin);
      expect([answer.status, corsOf(answer), answer.headers.vary]).toEqual([200, {}, 'Origin, Cookie']);
    }

    const open = await from(await start({ resources, cors: { origins: ['*'] } }), SHOP);
    expect([corsOf(open), open.headers.vary]).toEqual([{ 'allow-origin': '*' }, 'Cookie']);
    await expect(start({ resources, cors: { origins: ['*'], credentials: true } })).rejects.toThrow(
      'Credentials cannot be allowed',
    );
    await expect(start({ resources, cors: { origins: [`${SHOP}/`] } })).rejects.toThrow('with no path');
  });

  it('RST-45 RST-46 answers a preflight before filters and authentication, with 204 or 403', async () => {
    const filter = vi.fn();
    const options = {
      resources: [one({ method: 'PUT', roles: ['admin'] }, filter)],
      auth,
      filters: [{ preMatching: filter, onRequest: filter }],
    };
    const ask = async (url: string, method: string, names?: string, origin = SHOP) => {
      const headers = {
        origin,
        authorization: 'garbage',
        'access-control-request-method': method,
        ...(names && { 'access-control-request-headers': names }),
      };
      const answer = await call(url, '/', { method: 'OPTIONS', headers });
      return [answer.status, corsOf(answer)];
    };
    const plain = await start({ ...options, cors: { origins: [SHOP] } });
    expect(await ask(plain, 'PUT', 'X-A,x-b')).toEqual([
      204,
      { 'allow-origin': SHOP, 'allow-methods': 'OPTIONS, PUT', 'allow-headers': 'x-a, x-b' },
    ]);
    expect([await ask(plain, 'DELETE'), await ask(plain, 'PUT', undefined, 'https://other.example')]).toEqual([
      [403, {}],
      [403, {}],
    ]);

    const strict = await start({
      ...options,
      cors: { origins: [SHOP], methods: ['DELETE'], headers: ['X-A'], maxAge: 60, credentials: true },
    });
    expect(await ask(strict, 'DELETE', 'x-a')).toEqual([
      204,
      {
        'allow-origin': SHOP,
        'allow-credentials': 'true',
        'allow-methods': 'DELETE',
        'allow-headers': 'x-a',
        'max-age': '60',
      },
    ]);
    expect([await ask(strict, 'PUT'), await ask(strict, 'DELETE', 'x-a, x-b')]).toEqual([
      [403, {}],
      [403, {}],
    ]);
    expect(filter).not.toHaveBeenCalled();
    expect((await call(plain, '/', { method: 'OPTIONS', headers: { origin: SHOP } })).headers.allow).toBe(
      'OPTIONS, PUT',
    );
  });

  it('RST-52 refuses requests over the limit at once, and takes new ones when those running end', async () => {
    const release = gate();
    const handler = vi.fn(() => release.opened);
    const url = await start({ resources: [one({ method: 'POST' }, handler)], maxConcurrentRequests: 2 });
    const run = () => call(url, '/', { method: 'POST' });
    expect(await statusesOf([call(url, '/'), call(url, '/')])).toEqual([405, 405]);
    const running = [run(), run()];
    await expect.poll(() => handler.mock.calls.length).toBe(2);
    expect(await callUnfinished(url, '/', { 'content-type': 'text/plain' })).toMatchObject({
      status: 503,
      headers: { 'retry-after': '1' },
    });
    release.open();
    expect([await statusesOf(running), await statusesOf([run(), run()])]).toEqual([
      [204, 204],
      [204, 204],
    ]);
  });

  it('RC-46 adopts the deadline of the caller unless told not to, and gives 504 when no time is left', async () => {
    const handler = vi.fn(() => {
      const { limit } = currentContext();
      return { left: limit && limit.deadline! - performance.now(), remote: limit?.remote };
    });
    const resources = [one({}, handler)];
    const within = (url: string, time: string) => call(url, '/', { headers: { 'request-timeout-ms': time } });
    const url = await start({ resources });
    expect(await statusesOf(['0', '-5', 'soon'].map((time) => within(url, time)))).toEqual([504, 504, 400]);
    expect(handler).not.toHaveBeenCalled();
    expect((await within(url, '600000')).body).toSatisfy(
      ({ left, remote }: any) => remote && left > 0 && left <= 600_000,
    );
    expect([
      (await call(url, '/')).body,
      (await within(await start({ resources, adoptDeadline: false }), '0')).body,
    ]).toEqual([{}, {}]);
  });
});
