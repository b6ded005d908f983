import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { contract, implement } from '@tenon/rest';
import { expect, it, onTestFinished, vi } from 'vitest';
import { served } from './support.js';
import { fakeClock } from './wire.js';

const Items = contract('items', '/items', { find: { method: 'GET', path: '/{id}' } });
const ids = Array.from({ length: 40 }, (_, id) => String(id));

/** One write, so that the server reads all requests in one turn. */
async function askAtOnce(find: (id: string) => unknown) {
  const { url } = await served({ resources: [implement(Items, { find: ({ params }) => find(params.id) })] });
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  const last = (id: string) => (id === ids.at(-1) ? 'connection: close\r\n' : '');
  socket.write(ids.map((id) => `GET /items/${id} HTTP/1.1\r\nhost: a\r\n${last(id)}\r\n`).join(''));
  return [...(await text(socket)).matchAll(/\{"id":"(.*?)"\}/g)].map(([, id]) => id);
}

it('RST-57 starts requests that arrive together in order, and lets each 16 finish before the next', async () => {
  fakeClock();
  const started: string[] = [];
  let [running, most] = [0, 0];
  const answers = await askAtOnce(async (id) => {
    started.push(id);
    most = Math.max(most, ++running);
    await Promise.resolve();
    running--;
    return { id };
  });
  expect({ started, answers, most }).toEqual({ started: ids, answers: ids, most: 16 });
});

it('RST-57 starts fewer at a time while they take long, and more again afterwards', async () => {
  const spend = fakeClock();
  const together: number[] = [];
  let running = 0;
  await askAtOnce(async (id) => {
    together.push(++running);
    await Promise.resolve();
    spend(Number(id) < 20 ? 30 : 0);
    running--;
    return { id };
  });
  expect(together.slice(16, 20)).toEqual([1, 1, 1, 1]);
  expect(Math.max(...together.slice(20))).toBeGreaterThan(4);
});

it('RST-57 keeps the async context that instrumentation gave each request', async () => {
  const storage = new AsyncLocalStorage<string>();
  const enter = ({ request }: any) => storage.enterWith(request.url);
  subscribe('http.server.request.start', enter);
  onTestFinished(() => {
    unsubscribe('http.server.request.start', enter);
    storage.disable();
  });
  expect(await askAtOnce(() => ({ id: storage.getStore() }))).toEqual(ids.map((id) => `/items/${id}`));
});

it('RST-57 answers while timers are faked', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  expect(await askAtOnce((id) => ({ id }))).toEqual(ids);
  vi.useRealTimers();
});
