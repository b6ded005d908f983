import { request } from 'node:http';
import { join } from 'node:path';
import { intercept } from '@tenon/core';
import { createGuard, Retry, Timeout } from '@tenon/fault-tolerance';
import { createGraphQLHandler, mutation, query, t } from '@tenon/graphql';
import { implement, serve } from '@tenon/rest';
import { listen } from 'test-support/apps';
import { temporaryFolder } from 'test-support/folders';
import { gate } from 'test-support/gate';
import { describe, expect, it, onTestFinished } from 'vitest';
import { checkModel } from './model-suite.js';
import { add, failureOf, Items, logger, namesIn, openShop } from './shop.js';

const file = () => `sqlite:${join(temporaryFolder(), 'shop.db')}`;

it('DAT-18 on SQLite, the rows agree with what each caller was told, under any policies', async () => {
  const url = file();
  await checkModel(await openShop(url), await openShop(url));
});

it.each([
  ['interceptors', (work: () => Promise<unknown>) => intercept(work, Timeout(20), Retry({ jitter: 0 }))()],
  ['a guard', (work: () => Promise<unknown>) => createGuard({ timeout: 20, retry: { jitter: 0 } }).run(work)],
])('DAT-15 sends no write after the timeout of %s', async (_, guarded) => {
  const { db, transaction } = await openShop('sqlite::memory:');
  const [taken, freed] = [gate(), gate()];
  const holder = transaction(() => add(db, 'holder').then(() => Promise.all([taken.open(), freed.opened])));
  await taken.opened;
  const writes: Promise<unknown>[] = [];

  const error = await failureOf(guarded(() => (writes[writes.length] = add(db, `try ${writes.length}`))));
  freed.open();
  await Promise.allSettled([holder, ...writes]);

  expect([error.code, writes.length, await namesIn(db)]).toEqual(['TENON_FT_TIMEOUT', 4, ['holder']]);
});

type Handler = (input: { signal: AbortSignal }) => Promise<unknown>;

async function restServer(handler: Handler) {
  const server = await serve({ port: 0, logger, resources: [implement(Items, { add: handler })] });
  onTestFinished(() => server.close());
  return `${server.url}/items`;
}

const SERVERS: [string, (handler: Handler) => Promise<string>][] = [
  ['rest', restServer],
  ['rest under a Timeout', (handler) => restServer(intercept(handler, Timeout(100_000)))],
  [
    'graphql',
    async (handler) => {
      const api = {
        ping: query(t.string, {}, () => 'pong'),
        add: mutation(t.string, {}, (_, context) => handler(context).then(String)),
      };
      return `${await listen(createGraphQLHandler({ apis: [api], logger }))}/graphql`;
    },
  ],
];

describe.each(SERVERS)('a client of %s that hangs up', (_, start) => {
  async function hangUpBetween(before: () => Promise<unknown>, after: () => Promise<unknown>) {
    const [reached, ended] = [gate(), gate<string>()];
    const url = await start(async ({ signal }) => {
      await before();
      reached.open();
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
      ended.open(
        await after().then(
          () => 'sent',
          () => 'dropped',
        ),
      );
    });
    const sent = request(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'request-timeout-ms': '100000' },
    });
    sent.on('error', () => {}).end('{"query":"mutation { add }"}');
    await reached.opened;
    sent.destroy();
    return ended.opened;
  }

  it('DAT-16 drops the first query', async () => {
    const { db } = await openShop('sqlite::memory:');
    expect(
      await hangUpBetween(
        async () => {},
        () => add(db, 'a'),
      ),
    ).toBe('dropped');
    expect(await namesIn(db)).toEqual([]);
  });

  it('DAT-16 drops nothing after a write', async () => {
    const { db, transaction } = await openShop('sqlite::memory:');
    expect(
      await hangUpBetween(
        () => add(db, 'a'),
        () => add(db, 'b').then(() => transaction(() => add(db, 'c'))),
      ),
    ).toBe('sent');
    expect(await namesIn(db)).toEqual(['a', 'b', 'c']);
  });
});
