import { getEventListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { withContext } from '@tenon/core';
import { contract } from '@tenon/rest-client';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { answer, collect, connect, failureOf, streaming, Things, TRANSPORTS } from './support.js';

const produces = ['text/event-stream'] as const;
const Tick = z.object({ n: z.int() });
const Feed = contract('feed', '/', {
  whole: { method: 'GET', produces, client: { raw: true } },
  strings: { method: 'GET', produces },
  ticks: { method: 'GET', produces, response: Tick },
  wholeTicks: { method: 'GET', produces, response: Tick, client: { raw: true } },
  texts: { method: 'GET', produces, response: z.string() },
});
const sending = (text: string) => answer(200, text, { 'content-type': 'text/event-stream; charset=utf-8' });

const TEXT =
  '\ufeff: hi\n\n:c\rid: 7\r\nevent:tick\nretry: 50\ndata:  ü😀\r\ndata\rdata:b: c\r\n\r\n\nretry: x\nid: \0\nother: 1\ndata:\r\r';
const EVENTS = [
  { comment: 'hi' },
  { comment: 'c', id: '7', event: 'tick', retry: 50, data: ' ü😀\n\nb: c' },
  { data: '' },
];

it.each([
  ['the argument', (open: any, signal: AbortSignal) => open({ signal })],
  ['the call context', (open: any, signal: AbortSignal) => withContext({ limit: { signal } }, open)],
])('RC-45 a signal in %s closes the connection, even between two events', async (_, call) => {
  const { client, seen } = await connect(Feed, streaming('data: 1\n\ndata: 2\n\n'));
  const controller = new AbortController();
  const events = call(client.strings, controller.signal)[Symbol.asyncIterator]();
  await events.next();
  controller.abort('enough');
  await expect.poll(() => seen[0]!.response.destroyed).toBe(true);
  expect(await failureOf(events.next())).toBe('enough');
});

it('RC-45 an error status, through the mappers, and a broken connection make the iteration throw', async () => {
  const providers = [{ toError: ({ body }: { body: unknown }) => new Error(`Mapped ${body}`) }];
  const failing = await connect(Feed, answer(503, '"busy"'), { providers });
  await expect(collect(failing.client.strings())).rejects.toThrow('Mapped busy');

  const { client, seen } = await connect(Feed, streaming('data: 1\n\n'));
  const events = client.strings()[Symbol.asyncIterator]();
  await events.next();
  seen[0]!.response.destroy();
  await expect(events.next()).rejects.toMatchObject({ name: 'TransportError' });
});

it('RC-46 a deadline limits only the opening of a stream, and is not sent', async () => {
  const { client, seen } = await connect(Feed, streaming('data: 1\n\n'));
  const within = (ms: number) => withContext({ limit: { deadline: performance.now() + ms } }, client.strings);
  await expect(collect(within(0))).rejects.toMatchObject({ code: 'TENON_CLIENT_DEADLINE' });

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const events = within(100_000)[Symbol.asyncIterator]();
  await events.next();
  await vi.advanceTimersByTimeAsync(200_000);
  seen[0]!.response.end('data: 2\n\n');
  expect([(await events.next()).value, seen[0]!.headers['request-timeout-ms']]).toEqual(['2', undefined]);
});

describe.each(TRANSPORTS)('over $name', ({ connect }) => {
  it('RC-44 gives whole events, or their data without the blocks that have none', async () => {
    const { client, seen } = await connect(Feed, sending(TEXT));
    expect(await collect(client.whole())).toEqual(EVENTS);
    expect(await collect(client.strings())).toEqual([' ü😀\n\nb: c', '']);
    expect(seen[0]!.headers.accept).toBe('text/event-stream');
  });

  it.each([1023, 1024, 1025, 2048])('RC-44 joins %i lines of data', async (count) => {
    const lines = Array.from({ length: count }, (_, n) => `${n}`);
    const { client } = await connect(Feed, sending(`${lines.map((line) => `data:${line}\n`).join('')}\n`));
    expect(await collect(client.strings())).toEqual([lines.join('\n')]);
  });

  it('RC-44 makes no difference between chunks, wherever they are cut', async () => {
    const bytes = Buffer.from(TEXT);
    const { client, seen } = await connect(Feed, streaming(''));
    const all = Array.from(bytes.keys());
    for (const [index, cuts] of [all, ...all.map((cut) => [0, cut])].entries()) {
      const events = collect(client.whole());
      await expect.poll(() => seen.length, { interval: 1 }).toBe(index + 1);
      for (const [at, cut] of cuts.entries()) {
        seen[index]!.response.write(bytes.subarray(cut, cuts[at + 1]));
        await sleep(1);
      }
      seen[index]!.response.end();
      expect(await events).toEqual(EVENTS);
    }
  });

  it('RC-44 checks JSON data by the schema', async () => {
    const { client } = await connect(Feed, sending(': hi\n\nid: 1\ndata: {"n":1,\ndata: "x":2}\n\n'));
    expect(await collect(client.ticks())).toEqual([{ n: 1 }]);
    expect(await collect(client.wholeTicks())).toEqual([{ comment: 'hi' }, { id: '1', data: { n: 1 } }]);

    for (const data of ['{"n":"1"}', '{"n":']) {
      const bad = await connect(Feed, streaming(`data: ${data}\n\n`));
      expect(await failureOf(collect(bad.client.ticks()))).toMatchObject({
        code: 'TENON_CLIENT_BAD_RESPONSE',
        response: { body: data },
      });
      await expect.poll(() => bad.seen[0]!.response.destroyed).toBe(true);
    }
  });

  it('leaves data as it is for a schema of strings, even if it looks like JSON', async () => {
    const texts = ['plain', '12', '"quoted"', '{}'];
    const { client } = await connect(Feed, sending(texts.map((text) => `data: ${text}\n\n`).join('')));
    expect(await collect(client.texts())).toEqual(texts);
  });

  it('RC-45 events come in order, and a close ends them without the unfinished one and without a reconnect', async () => {
    const { client, seen } = await connect(Feed, sending('retry: 1\ndata: 1\n\ndata: 2\n\ndata: 3\n'));
    expect(await collect(client.strings())).toEqual(['1', '2']);
    await sleep(20);
    expect(seen).toHaveLength(1);
  });

  it('RC-45 a slow consumer holds the server back', async () => {
    const [total, event] = [2000, `data: ${'x'.repeat(50_000)}\n\n`];
    let sent = 0;
    const { client } = await connect(Feed, async (response) => {
      response.writeHead(200, { 'content-type': 'text/event-stream' });
      for (; sent < total; sent++) await new Promise((resolve) => response.write(event, resolve));
      response.end();
    });
    let received = 0;
    for await (const _ of client.strings()) {
      if (received++ > 0) continue;
      for (let before = -1; sent > before; await sleep(100)) before = sent;
      expect(sent).toBeLessThan(total / 2);
    }
    expect(received).toBe(total);
  });

  it('RC-45 leaving the loop closes the connection, and leaves no listener', async () => {
    const { client, seen } = await connect(Feed, streaming('data: 1\n\n'));
    const { signal } = new AbortController();
    for await (const _ of client.strings({ signal })) break;
    await expect.poll(() => seen[0]!.response.destroyed).toBe(true);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  it('takes a 204 for no events, and refuses any other answer that is no event stream', async () => {
    expect(await collect((await connect(Things, answer(204))).client.events())).toEqual([]);
    for (const status of [200, 302]) {
      const { client } = await connect(Things, answer(status, '[]'));
      await expect(collect(client.events())).rejects.toMatchObject({ code: 'TENON_CLIENT_BAD_RESPONSE' });
    }
  });
});
