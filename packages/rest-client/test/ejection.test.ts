import type { ServerResponse } from 'node:http';
import { PassThrough } from 'node:stream';
import { withContext } from '@tenon/core';
import { type ClientOptions, createClient } from '@tenon/rest-client';
import { expect, it, onTestFinished, vi } from 'vitest';
import { type Answer, answer, collect, failureOf, listen, silence, streaming, Things } from './support.js';

const reset: Answer = (response) => response.socket!.resetAndDestroy();
const hangUp: Answer = (response) => response.destroy();
const cut =
  (headers: object = {}): Answer =>
  (response) =>
    response.writeHead(200, { ...headers }).write('data: a\n\n', () => response.destroy());

/** A client of a suspect and a sound address, on a clock that only the test moves. */
async function pair(options: ClientOptions<typeof Things> = {}, scheme = 'http') {
  const time = { now: 0 };
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => time.now);
  onTestFinished(() => clock.mockRestore());
  async function side() {
    const state = { respond: answer(204), seen: [] as ServerResponse[] };
    const server = await listen((request, response) => {
      state.seen.push(response);
      state.respond(response, request);
    });
    return Object.assign(state, server);
  }
  const [suspect, sound] = [await side(), await side()];
  const baseUrl = suspect.url.replace('http', scheme);
  const chosen: string[] = [];
  const providers = [{ onRequest: ({ url }: { url: URL }) => void chosen.push(url.origin) }];
  const client = createClient(Things, { baseUrl: [baseUrl, sound.url], providers, ...options });

  /** How many of four calls are meant for the suspect. They are given up unsent, and so tell nothing. */
  async function turns() {
    const before = chosen.length;
    for (let call = 0; call < 4; call++) await failureOf(client.get({ headers: { 'transfer-encoding': 'bad' } }));
    return chosen.slice(before).filter((origin) => origin === baseUrl).length;
  }

  /** Starts a call to the suspect, and waits until it has arrived. */
  async function arrived(start: () => Promise<unknown> = () => client.get({ baseUrl })) {
    const count = suspect.seen.length;
    const outcome = start().catch((error) => error);
    await expect.poll(() => suspect.seen.length, { interval: 2 }).toBe(count + 1);
    return { outcome, response: suspect.seen.at(-1)! };
  }

  /** A call with `ms` to go, which its signal ends `after` ms. */
  async function givenUp({ ms = 1000, after = ms, remote = false, body }: GivingUp = {}) {
    const controller = new AbortController();
    // The client's own timer for a deadline would be a real one.
    const timers = vi.spyOn(globalThis, 'setTimeout').mockReturnValueOnce(setTimeout(() => {}));
    const limit = { deadline: time.now + ms, signal: controller.signal, remote };
    const call = withContext({ limit }, () => client.post({ baseUrl, body }));
    timers.mockRestore();
    const { outcome } = await arrived(() => call);
    time.now += after;
    controller.abort('late');
    expect(await outcome).toBe('late');
  }
  return { time, suspect, sound, client, baseUrl, turns, arrived, givenUp };
}

type GivingUp = { ms?: number; after?: number; remote?: boolean; body?: unknown };

it.each<[string, Answer, 'post' | 'events' | 'download']>([
  ['resets', reset, 'post'],
  ['hangs up', hangUp, 'post'],
  ['resets the opening of a stream', reset, 'events'],
  ['cuts an answer', cut(), 'post'],
  ['cuts an answer of a stated length', cut({ 'content-length': 99, connection: 'close' }), 'post'],
  ['cuts an event stream', cut({ 'content-type': 'text/event-stream' }), 'events'],
  ['cuts a download', cut(), 'download'],
  ['is silent until readTimeout', silence, 'post'],
  ['falls silent within an answer', (response) => response.write('['), 'post'],
])('RC-52 ejects an address that %s, and does not repeat the request', async (how, respond, endpoint) => {
  const { suspect, sound, client, turns } = await pair({ readTimeout: how.includes('silent') ? 50 : 0 });
  suspect.respond = respond;
  const error = await failureOf(endpoint === 'post' ? client.post() : collect<unknown>(client[endpoint]()));
  expect([error.name, await turns(), sound.seen]).toEqual(['TransportError', 0, []]);
});

it('RC-52 ejects an address that takes no connection, though its caller has given up by then', async () => {
  const { suspect, client, turns } = await pair({ connectTimeout: 50 }, 'https');
  suspect.server.on('clientError', () => {});
  const controller = new AbortController();
  suspect.server.once('connection', () => controller.abort());
  await failureOf(client.get({ signal: controller.signal }));
  await expect.poll(suspect.connections).toBe(0);
  expect(await turns()).toBe(0);
});

it.each<[string, GivingUp, number]>([
  ['a deadline of this process', {}, 0],
  ['one with 20 ms left', { ms: 20 }, 0],
  ['one with 19 ms left', { ms: 19 }, 2],
  ["a remote caller's deadline", { remote: true }, 2],
  ['an abort before the deadline', { after: 990 }, 2],
  ['a deadline, after a whole upload', { body: new PassThrough().end('all') }, 0],
  ['a deadline, while the upload is late', { body: late() }, 2],
])('RC-52 RC-53 judges an address that is silent until %s', async (_, how, expected) => {
  const { suspect, givenUp, turns } = await pair();
  suspect.respond = silence;
  await givenUp(how);
  expect(await turns()).toBe(expected);
});

async function* late() {
  yield 'first';
  await new Promise(() => {});
}

it('RC-52 gives an ejected address one call in ten seconds, until it answers one that began later', async () => {
  const { suspect, client, time, turns, arrived } = await pair();
  suspect.respond = silence;
  const [old, failing] = [await arrived(), await arrived()];
  failing.response.destroy();
  await failing.outcome;
  old.response.end();
  await old.outcome;
  time.now = 9999;
  expect(await turns()).toBe(0);

  const trial = () => arrived(() => Promise.allSettled([client.get(), client.get(), client.get(), client.get()]));
  time.now = 10_000;
  const first = await trial();
  expect(await turns()).toBe(0);
  time.now = 15_000;
  first.response.destroy();
  await first.outcome;
  time.now = 24_999;
  expect(await turns()).toBe(0);

  time.now = 25_000;
  const second = await trial();
  second.response.writeHead(500).end();
  await second.outcome;
  expect([await turns(), suspect.seen.length]).toEqual([2, 4]);
});

it('RC-52 uses all addresses in turn while all are ejected, and takes one back when a stream opens', async () => {
  const { suspect, sound, client, turns } = await pair();
  suspect.respond = sound.respond = reset;
  for (let call = 0; call < 4; call++) await failureOf(client.get());
  expect([suspect.seen.length, sound.seen.length]).toEqual([2, 2]);

  suspect.respond = streaming('data: a\n\n');
  const events = client.events()[Symbol.asyncIterator]();
  await events.next();
  expect(await turns()).toBe(4);
  await events.return?.();
});

it('RC-53 forgives kept-alive connections that went stale, but not the failure that follows', async () => {
  const { suspect, client, baseUrl, turns, arrived, givenUp } = await pair();
  await client.get({ baseUrl });
  suspect.respond = silence;
  for (const { response, outcome } of [await arrived(), await arrived()]) {
    response.destroy();
    await outcome;
  }
  expect(await turns()).toBe(2);

  suspect.respond = answer(204);
  await client.get({ baseUrl });
  suspect.respond = silence;
  await givenUp();
  expect(await turns()).toBe(2);
  await givenUp();
  expect(await turns()).toBe(0);
});

it('RC-53 keeps an address that answers other calls while one fails', async () => {
  const { suspect, client, baseUrl, turns, arrived } = await pair();
  suspect.respond = (response) => response.write('[');
  const slow = await arrived();
  suspect.respond = answer(503);
  await failureOf(client.get({ baseUrl }));
  slow.response.destroy();
  await slow.outcome;
  expect(await turns()).toBe(2);
});

it('RC-53 keeps an address when the source of an upload fails, or the caller leaves a stream', async () => {
  const { suspect, client, baseUrl, turns, arrived } = await pair();
  suspect.respond = silence;
  const body = new PassThrough();
  body.write('first');
  const { outcome } = await arrived(() => client.post({ baseUrl, body }));
  body.destroy(Object.assign(new Error('aborted'), { code: 'ECONNRESET' }));
  await outcome;
  expect(await turns()).toBe(2);

  suspect.respond = streaming('data: a\n\n');
  for await (const _ of client.events({ baseUrl })) break;
  await expect.poll(() => suspect.seen.at(-1)!.destroyed).toBe(true);
  expect(await turns()).toBe(2);
});
