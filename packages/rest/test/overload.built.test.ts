import { performance as loop } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { currentContext, Inspectors, Meter } from '@tenon/core';
import { processDemand } from '@tenon/core/support';
import { rest } from '@tenon/rest';
import express from 'express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { auth, call, fakeLogger, gate, moduleOf, one, post, probe, served, startApp, ways, work } from './support.js';
import { fakeClock, get, turns, type Wire, wire, wires } from './wire.js';

const SHEDDING = { 'server.load-shedding.enabled': true };

async function askAll(clients: Wire[], path: string) {
  const answers = await Promise.all(clients.map(({ ask }) => ask(get(path))));
  const withStatus = (wanted: number) => answers.filter(({ status }) => status === wanted);
  for (const { head } of withStatus(503)) expect(head).toContain('retry-after: 1');
  return { served: withStatus(200).length, refused: withStatus(503).length };
}

/** Each request to `/work/<ms>` blocks for that long, by a clock that nothing else moves. */
function blocking() {
  const spend = fakeClock();
  const handler = vi.fn(({ params }) => spend(Number(params.id)) ?? 'done');
  return { spend, handler, resources: work(handler) };
}

it('RST-52 counts the requests that wait for their start', async () => {
  const { url } = await served({ resources: blocking().resources, maxConcurrentRequests: 5 });
  const clients = await wires(url, 12);
  expect(await askAll(clients, '/work/30')).toEqual({ served: 5, refused: 7 });
  expect(await askAll(clients.slice(0, 5), '/work/30')).toEqual({ served: 5, refused: 0 });
});

describe('probes', () => {
  it.each([
    ['a management route', '/probe/a', {}],
    ['a default path', '/health/ready?full', {}],
    ['a listed path', '/ping', { 'server.probe-paths': '/ping' }],
  ])('RST-61 one to %s overtakes slow requests, from behind other new connections', async (_, path, keys) => {
    const spend = fakeClock();
    const probed = gate<number>();
    let started = 0;
    function slow() {
      spend(30);
      if (started++ > 0) return 'done';
      for (let count = 0; count < 30; count++) wire(url);
      void wire(url)
        .ask(get(path))
        .then(({ body }) => probed.open(body === 'up' ? started : Infinity));
      return 'done';
    }
    const resources = [...work(slow), ...['/ping', '/health/ready'].map((own) => one({ path: own }, () => 'up'))];
    const { url } = await startApp([rest({ resources }), probe], keys);

    await askAll(await wires(url, 20), '/work/1');

    expect(await probed.opened).toBeLessThan(6);
  });

  it('RST-61 only a GET or HEAD of exactly a listed path passes a full server', async () => {
    const [entered, release] = [gate(), gate()];
    const resources = work(() => entered.open() ?? release.opened);
    const afterRoutes = [(_: any, response: any) => response.send('up')];
    const { url } = await served({ resources, afterRoutes, maxConcurrentRequests: 1, probePaths: ['/ping'] });
    const running = call(url, '/work/1');
    await entered.opened;
    const statuses = [];
    for (const [method, path] of [
      ['GET', '/ping'],
      ['HEAD', '/ping'],
      ['POST', '/ping'],
      ['GET', '/ping/a'],
      ['GET', '/health'],
    ] as const) {
      statuses.push((await call(url, path, { method })).status);
    }
    release.open();
    await running;
    expect(statuses).toEqual([200, 200, 503, 503, 503]);
    await expect(served({ resources, probePaths: ['ping'] })).rejects.toThrow('plain paths');
  });

  it('RST-61 a flood of connections does not stop other requests', async () => {
    const { url } = await served({ resources: work() });
    const [client] = await wires(url, 1);
    const flood = Array.from({ length: 400 }, () => wire(url));
    await turns(10);
    const order: string[] = [];
    const last = flood
      .at(-1)!
      .ask(get('/health'))
      .then(() => order.push('last of the flood'));
    await Promise.all([last, client.ask(get('/work/1')).then(() => order.push('request'))]);
    expect(order).toEqual(['request', 'last of the flood']);
  });
});

describe('a caller who no longer waits', () => {
  async function leave({ socket }: Wire) {
    socket.destroy();
    await turns();
  }

  it('RST-62 gets nothing started after leaving or running out of time in the queue', async () => {
    const spend = fakeClock();
    const seen: string[] = [];
    const left: number[] = [];
    const resources = work(({ params }) => {
      if (params.id === 'slow') leaver.socket.destroy();
      if (params.id === 'timely') left.push(currentContext().limit!.deadline! - performance.now());
      return spend(500) ?? 'done';
    });
    const beforeRoutes = [(request: any, _: any, next: any) => seen.push(request.url) && next()];
    const { url } = await served({ resources, beforeRoutes });
    const [first, leaver, late, timely] = await wires(url, 4);
    // From now on, requests start one by one.
    await call(url, '/work/first');

    first.send(get('/work/slow'));
    leaver.send(get('/work/gone'));
    const answers = [
      late.ask(get('/work/late', 'request-timeout-ms: 500')),
      timely!.ask(get('/work/timely', 'request-timeout-ms: 501')),
    ];

    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([504, 200]);
    expect({ seen, left }).toEqual({ seen: ['/work/first', '/work/slow', '/work/timely'], left: [1] });
  });

  it('RST-62 gets nothing started after coming and leaving while a handler blocked', async () => {
    const { handler, spend, resources } = blocking();
    const [first, leaver] = await wires((await served({ resources })).url, 2);
    handler.mockImplementationOnce(() => {
      leaver.send(get('/work/0'));
      leaver.socket.destroy();
      return spend(500) ?? 'done';
    });
    await first.ask(get('/work/0'));
    await turns();
    expect(handler).toHaveBeenCalledOnce();
  });

  it('RST-62 is served all the same if deadlines are not adopted', async () => {
    const { url } = await served({ resources: blocking().resources, adoptDeadline: false });
    const client = wire(url);
    client.send(get('/work/500') + get('/work/0', 'request-timeout-ms: 1', 'connection: close'));
    expect(await client.rest()).toMatchObject([{ status: 200 }, { status: 200 }]);
  });

  it.each(ways)(
    'RST-62 gets no handler after leaving or running out of time in a filter, with %s',
    async (_, start) => {
      const spend = fakeClock();
      const handler = vi.fn();
      const logger = fakeLogger();
      const filters = [{ preMatching: () => spend(100), onRequest: () => hook() }];
      let hook = async () => {};
      const url = await start({ resources: [one({ path: '/a' }, handler)], filters, logger });
      expect((await call(url, '/a', { headers: { 'request-timeout-ms': '100' } })).status).toBe(504);

      const [client, left] = [wire(url), gate()];
      hook = () => leave(client).then(left.open);
      client.send(get(new URL(`${url}/a`).pathname));
      await left.opened;
      await turns();
      expect([handler.mock.calls, logger.error.mock.calls]).toEqual([[], []]);
    },
  );

  it('RST-62 does not reach afterRoutes after leaving during authentication', async () => {
    const [route, left] = [vi.fn(), gate()];
    const authenticate = () => leave(client).then(() => void left.open());
    const client: Wire = wire(
      (await served({ resources: [], afterRoutes: [route], auth: { ...auth, authenticate } })).url,
    );
    client.send(get('/'));
    await left.opened;
    await turns();
    expect(route).not.toHaveBeenCalled();
  });
});

describe('load shedding', () => {
  const quiet = () => ({ loadShedding: true, logger: fakeLogger() });

  it('RST-67 refuses from a standing queue, only if it is on, and serves as before a second later', async () => {
    const { resources, spend } = blocking();
    const off = await wires((await served({ resources })).url, 60);
    expect(await askAll(off, '/work/25')).toEqual({ served: 60, refused: 0 });

    const clients = await wires((await served({ resources, ...quiet() })).url, 60);
    // Five start within 100 ms, and 39 more within the second that follows.
    expect(await askAll(clients, '/work/25')).toEqual({ served: 44, refused: 16 });
    spend(800);
    expect(await askAll(clients.slice(0, 10), '/work/25')).toEqual({ served: 5, refused: 5 });
    spend(875);
    expect(await askAll(clients.slice(0, 10), '/work/25')).toEqual({ served: 10, refused: 0 });
  });

  it('RST-67 refuses nothing for bursts, for one slow request, or for one pause within a burst', async () => {
    const { resources } = blocking();
    const [first, second, ...others] = await wires((await served({ resources, ...quiet() })).url, 40);
    for (let burst = 0; burst < 3; burst++) {
      expect(await askAll([first, second, ...others], '/work/25')).toEqual({ served: 40, refused: 0 });
    }
    for (const before of [0, 200]) {
      first.send(get(`/work/${before}`));
      second.send(get('/work/10000'));
      expect(await askAll(others, '/work/1')).toEqual({ served: 38, refused: 0 });
      expect([(await first.next())?.status, (await second.next())?.status]).toEqual([200, 200]);
    }
  });

  /** A server whose requests to `/work/<ms>` start at no cost, and block later. It has served some that took `times`. */
  async function afterIo(times: number[]) {
    const spend = fakeClock();
    // So the loop seems idle whenever the clock stands still, however busy the machine is.
    const idleTime = vi.spyOn(loop.nodeTiming, 'idleTime', 'get').mockImplementation(Date.now);
    onTestFinished(() => idleTime.mockRestore());
    const release = gate<string>();
    const held = vi.fn(() => release.opened);
    const later = work(({ params }) => turns(1).then(() => spend(Number(params.id)) ?? 'done'));
    const { url } = await startApp([rest({ resources: [...later, one({}, held)] }), probe], SHEDDING);
    const clients = await wires(url, 60);
    onTestFinished(() => release.open('done'));
    for (const ms of times) await askAll(clients.slice(0, 1), `/work/${ms}`).then(() => sleep(25));
    return { clients, held };
  }

  it('RST-67 RST-61 refuses requests that start at no cost while the event loop is late, but no probe', async () => {
    const { clients } = await afterIo([5000, 5000, 5000]);
    const [requests, probes] = await Promise.all([
      askAll(clients.slice(10), '/work/5000'),
      askAll(clients.slice(0, 10), '/probe'),
    ]);
    expect(requests.served).toBeGreaterThan(0);
    expect(requests.refused).toBeGreaterThan(25);
    expect(probes).toEqual({ served: 10, refused: 0 });
  });

  it.each([
    ['one pause', [0, 0, 10_000], 5],
    ['a loop was busy but never late', [60, 60, 60], 18],
    ['a late loop has fallen idle', [200, 200, 200], 50],
  ])('RST-67 starts requests freely after %s', async (_, times, ticks) => {
    const { clients, held } = await afterIo(times);
    for (const { send } of clients) send(get('/'));
    for (let tick = 0; tick < ticks; tick++) await sleep(20).then(() => turns(2));
    expect(held).toHaveBeenCalledTimes(60);
  });

  function shedFromPool() {
    const shed = currentContext().request?.shed;
    if (shed) throw shed('pool');
    return 'kept';
  }
  const routeAt = (path: string) =>
    express.Router().post(path, express.json(), async (_, response) => void response.send(shedFromPool()));

  it.each([
    [true, 503],
    [false, 200],
  ])(
    'RST-68 when it is %s, a queue that asks to shed gets %i, also in and behind middleware',
    async (loadShedding, status) => {
      processDemand.wanted = true;
      onTestFinished(() => void Object.assign(processDemand, { wanted: false }));
      const resources = [one({ method: 'POST', path: '/own' }, shedFromPool), one({ path: '/health' }, shedFromPool)];
      const [beforeRoutes, afterRoutes] = [[routeAt('/before')], [routeAt('/after')]];
      const { url } = await served({ resources, beforeRoutes, afterRoutes, ...quiet(), loadShedding });
      for (const path of ['/own', '/before', '/after']) {
        const answer = await call(url, path, post({}));
        expect([answer.status, answer.headers['retry-after']]).toEqual([status, loadShedding ? '1' : undefined]);
      }
      expect((await call(url, '/health')).body).toBe('kept');
    },
  );

  it('RST-68 counts refusals by queue in the metrics and the inspector, and warns once a minute for each', async () => {
    const { resources, spend } = blocking();
    const metrics: Record<string, number> = {};
    const gauges: Record<string, () => number> = {};
    const meter: any = {
      counter: ({ name, tags }: any) => ({
        inc: () => Object.assign(metrics, { [`${name} ${tags.queue}`]: (metrics[`${name} ${tags.queue}`] ?? 0) + 1 }),
      }),
      gauge: ({ name }: any, read: () => number) => Object.assign(gauges, { [name]: read }),
    };
    const logger = fakeLogger();
    const waiting = one({ path: '/waiting' }, () => gauges['http.server.waiting.requests']!());
    const modules = [
      rest({ resources: [...resources, waiting, one({}, shedFromPool)] }),
      moduleOf(({ provide }) => provide(Meter, () => meter)),
    ];
    const { app, url } = await startApp(modules, SHEDDING, logger);
    const shed = () => call(url, '/', { headers: { 'request-timeout-ms': '1000' } });
    const clients = await wires(url, 60);

    expect(await Promise.all(clients.slice(0, 2).map(({ ask }) => ask(get('/waiting'))))).toMatchObject([
      { body: '1' },
      { body: '0' },
    ]);
    await askAll(clients, '/work/25');
    expect(gauges['http.server.queue.delay']!()).toBe(1.1);
    for (const pause of [0, 59_999, 1]) {
      spend(pause);
      await shed();
    }

    expect(metrics).toEqual({ 'http.server.shed.requests event-loop': 16, 'http.server.shed.requests pool': 3 });
    expect(
      app
        .all(Inspectors)
        .find(({ name }) => name === 'load')!
        .inspect(),
    ).toMatchObject({
      waiting: 0,
      queues: [
        { name: 'event-loop', refused: 16 },
        { name: 'pool', refused: 3 },
      ],
    });
    expect(logger.warn.mock.calls.map(([{ queue }]) => queue)).toEqual(['event-loop', 'pool', 'pool']);
    expect(logger.error).not.toHaveBeenCalled();
  });
});
