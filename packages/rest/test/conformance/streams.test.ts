import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { currentContext } from '@tenon/core';
import { createBroadcaster, errorMapper, HttpError, noContent, respond, serverEvent } from '@tenon/rest';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { call, fakeLogger, gate, one, open, returning, watch, ways } from '../support.js';

const EVENTS = { produces: ['text/event-stream'] };
const ping = one({ path: '/ping' }, () => 1);
async function* yielding(...items: unknown[]) {
  for (const item of items) yield typeof item === 'function' ? await item() : item;
}

describe.each(ways)('%s', (_way, start) => {
  it('RST-32 sends chunks as they come, and pulls no faster than the client reads', async () => {
    const release = gate<Buffer>();
    let pulled = 0;
    async function* large() {
      for (; pulled < 1024; pulled++) yield Buffer.alloc(2 ** 16);
    }
    const url = await start({
      resources: [returning([yielding('é', () => release.opened), large(), new Blob(['web']).stream()]), ping],
    });
    const slow = await watch(url, '/0');
    await expect.poll(slow.text).toBe('é');
    release.open(Buffer.from('!'));
    expect([await slow.ended, slow.text(), (await call(url, '/2')).text]).toEqual([true, 'é!', 'web']);

    const paused = await watch(url, '/1');
    paused.response.pause();
    for (let turn = 0; turn < 30; turn++) await call(url, '/ping');
    expect(pulled).toBeLessThan(512);
    paused.response.resume();
    expect([await paused.ended, paused.bytes().length]).toEqual([true, 2 ** 26]);
  });

  it('RST-32 maps a failure before the first chunk, and cuts the connection on a later one', async () => {
    const logger = fakeLogger();
    const late = new HttpError(409);
    const results = [
      yielding(() => Promise.reject(new HttpError(409))),
      yielding('a', () => Promise.reject(late)),
      respond(200, yielding('abc'), { 'content-length': '5' }),
    ];
    const missing = one({ path: '/missing' }, () => createReadStream(new URL('missing', import.meta.url)));
    const filters = [{ onResponse: () => new Promise((resolve) => setTimeout(resolve, 10)) }];
    const url = await start({
      resources: [returning(results), missing],
      logger,
      filters,
      errorMappers: [errorMapper(Error, () => ({ status: 410 }))],
    });
    expect([(await call(url, '/0')).body.status, (await call(url, '/missing')).status]).toEqual([409, 410]);
    const cut = await watch(url, '/1');
    expect([await cut.ended, cut.text()]).toEqual([false, 'a']);
    expect(logger.error.mock.calls).toMatchObject([[{ err: late }, 'A request failed']]);
    expect(await (await watch(url, '/2')).ended).toBe(false);
  });

  it('RST-33 fires the signal and closes the iterable when the client leaves, and never after a normal finish', async () => {
    const logger = fakeLogger();
    const [closed, entered, finished] = [gate<boolean>(), gate<AbortSignal>(), gate<any>()];
    async function* endless({ signal }: any) {
      try {
        for (;;) yield 'x';
      } finally {
        closed.open(signal.aborted && currentContext().headers?.['x-own'] === 'yes');
      }
    }
    const resources = [
      one({ path: '/endless' }, endless),
      one({ path: '/waits' }, ({ signal }) => {
        entered.open(signal);
        return once(signal, 'abort');
      }),
      one({ path: '/done' }, ({ signal, request }) => {
        const { limit } = currentContext();
        request.socket.on('close', () =>
          setImmediate(() => finished.open([signal.aborted, limit!.signal, limit!.deadline])),
        );
        return [limit!.signal === signal, limit!.deadline! > 0];
      }),
    ];
    const url = await start({ resources, logger });
    (await watch(url, '/endless', { 'request-timeout-ms': '600000', 'x-own': 'yes' })).leave();
    expect(await closed.opened).toBe(true);

    const { request, answer } = open(url, '/waits');
    request.end();
    const signal = await entered.opened;
    expect(signal.aborted).toBe(false);
    request.destroy();
    await Promise.all([once(signal, 'abort'), answer.catch(() => {})]);

    expect((await call(url, '/done', { headers: { 'request-timeout-ms': '600000' } })).body).toEqual([true, true]);
    expect(await finished.opened).toEqual([false, undefined, undefined]);
    expect(logger.error).not.toHaveBeenCalled();
  });

  it('RST-34 sends the headers at once, and then each event by itself', async () => {
    const [first, second] = [gate<unknown>(), gate<unknown>()];
    const full = serverEvent({ data: { a: 'é' }, retry: 5, event: 'e', id: 7, comment: 'c\nd' });
    const events = yielding(
      () => first.opened,
      () => second.opened,
      { data: 1 },
      '',
      serverEvent({ id: '' }),
    );
    const url = await start({ resources: [one(EVENTS, () => events)] });
    const stream = await watch(url, '/');
    expect(stream.response.headers).toMatchObject({
      'content-type': 'text/event-stream; charset=utf-8',
      'cache-control': 'no-cache',
    });
    first.open(full);
    const written = ': c\n: d\nid: 7\nevent: e\nretry: 5\ndata: {"a":"é"}\n\n';
    await expect.poll(stream.text).toBe(written);
    second.open('a\rb\nc\r\n d');
    expect(await stream.ended).toBe(true);
    expect(stream.text()).toBe(
      `${written}data: a\ndata: b\ndata: c\ndata:  d\n\ndata: {"data":1}\n\ndata: \n\nid: \n\n`,
    );
    for (const fields of [{ id: 'a\nb' }, { id: 'a\r' }, { event: 'a\ndata: b' }])
      expect(() => serverEvent(fields)).toThrow('one line');
  });

  it('checks and strips the data of each event by the response schema', async () => {
    const results = [
      yielding({ n: 1, secret: 1 }, serverEvent({ id: 2, data: { n: 2, secret: 1 } }), { n: 'x' }),
      noContent(),
      { n: 3, secret: 1 },
    ];
    const definition = { produces: ['text/event-stream', 'application/json'], response: z.object({ n: z.int() }) };
    const url = await start({ resources: [returning(results, definition)], logger: fakeLogger() });
    const stream = await watch(url, '/0');
    expect([await stream.ended, stream.text()]).toEqual([false, 'data: {"n":1}\n\nid: 2\ndata: {"n":2}\n\n']);
    expect((await call(url, '/1')).status).toBe(204);
    expect((await call(url, '/2', { headers: { accept: 'application/json' } })).body).toEqual({ n: 3 });
  });

  it('RST-35 gives the handler Last-Event-ID, and an idle stream a comment at each heartbeat', async () => {
    const news = createBroadcaster();
    const resources = [one(EVENTS, () => news.subscribe()), one({ path: '/id' }, ({ lastEventId }) => [lastEventId])];
    for (const [options, period] of [
      [{}, 15_000],
      [{ sseHeartbeat: 70_000 }, 70_000],
      [{ sseHeartbeat: 0 }, 0],
    ] as const) {
      const url = await start({ resources, ...options });
      expect(
        (await call(url, '/id', { headers: { 'last-event-id': Buffer.from('é7').toString('latin1') } })).body,
      ).toEqual(['é7']);
      vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
      onTestFinished(() => void vi.useRealTimers());
      const stream = await watch(url, '/');
      for (const wait of period ? [period - 1, period - 1, period * 2] : [1e6, 1e6, 1e6]) {
        vi.advanceTimersByTime(wait);
        news.send('x');
        await once(stream.response, 'data');
      }
      vi.useRealTimers();
      await expect.poll(stream.text).toBe(`data: x\n\ndata: x\n\n${period ? ': \n\n: \n\n' : ''}data: x\n\n`);
      stream.leave();
    }
  });

  it('RST-35 a broadcaster reaches all subscribers, forgets those that left, and cuts one that lags', async () => {
    const news = createBroadcaster<string>({ maxBehind: 4 });
    async function* wrapped({ signal }: any) {
      yield* news.subscribe(signal);
    }
    const url = await start({
      resources: [one(EVENTS, () => news.subscribe()), one({ ...EVENTS, path: '/wrapped' }, wrapped)],
    });
    const [quick, slow, ...leaving] = await Promise.all(['/', '/', '/', '/wrapped'].map((path) => watch(url, path)));
    news.send('a');
    for (const stream of [quick!, slow!, ...leaving]) await expect.poll(stream.text).toBe('data: a\n\n');
    for (const stream of leaving) stream.leave();
    await expect.poll(() => news.size).toBe(2);

    slow!.response.pause();
    let [sent, received] = [0, 0];
    quick!.response.on('data', (chunk: Buffer) => (received += chunk.length));
    while (news.size === 2) {
      news.send('x'.repeat(2 ** 19));
      sent += 2 ** 19 + 'data: \n\n'.length;
      while (received < sent) await once(quick!.response, 'data');
    }
    slow!.response.resume();
    expect(await slow!.ended).toBe(false);
    news.close();
    expect([await quick!.ended, news.size]).toEqual([true, 0]);
  });
});

it('RST-35 a subscriber may be 256 events behind, and no more', async () => {
  const news = createBroadcaster<number>();
  const subscription = news.subscribe();
  for (let n = 0; n < 256; n++) news.send(n);
  expect(news.size).toBe(1);
  news.send(256);
  expect(news.size).toBe(0);
  await expect(subscription.next()).rejects.toMatchObject({ code: 'TENON_REST_SUBSCRIBER_BEHIND' });
});
