import { config } from '@tenon/config';
import { Inspectors } from '@tenon/core';
import { data, dataSource, type Kysely, sql, Transactional } from '@tenon/data';
import { faultTolerance, Timeout } from '@tenon/fault-tolerance';
import { ApplicationScoped, Container, Inject, injection } from '@tenon/inject';
import { HttpServer, implement, rest } from '@tenon/rest';
import { startApp } from 'test-support/apps';
import { temporaryFolder } from 'test-support/folders';
import { gate } from 'test-support/gate';
import { expect, it, vi } from 'vitest';
import { observedSuite } from './observed-suite.js';
import { add, Db, Items, migrations, namesIn, openShop, patient, sharedServer, type Tables } from './shop.js';

const shared = sharedServer();
const { server, emptyDatabase } = shared;

it('DAT-1 injects each data source by name, also those that only the environment declares', async (test) => {
  @ApplicationScoped()
  @Inject(dataSource(), dataSource('reports'))
  class Both {
    readonly dialects: string[];
    constructor(main: { dialect: string }, reports: { dialect: string }) {
      this.dialects = [main.dialect, reports.dialect];
    }
  }
  const env = {
    DATASOURCE_URL: await emptyDatabase(test),
    DATASOURCE_POOL_SIZE: '3',
    DATASOURCE_REPORTS_URL: 'sqlite::memory:',
  };
  const app = await startApp([
    config({ env, argv: [], cwd: temporaryFolder() }),
    data({ url: 'sqlite::memory:', migrations, ...patient }),
    injection({ beans: [Both] }),
  ]);

  expect(app.get(Container).get(Both).dialects).toEqual(['postgres', 'sqlite']);
  const view = app
    .all(Inspectors)
    .find(({ name }) => name === 'data')!
    .inspect();
  expect(JSON.parse(JSON.stringify(view))).toStrictEqual(view);
  expect(view).toEqual({
    sources: [
      {
        name: 'default',
        kind: 'postgres',
        address: `127.0.0.1:${(await server(test)).port}`,
        state: 'open',
        connections: { used: 0, idle: 1, waiting: 0, max: 3 },
        migrations: ['001-items'],
      },
      {
        name: 'reports',
        kind: 'sqlite',
        address: ':memory:',
        state: 'open',
        connections: { used: 0, idle: 1, waiting: 0, max: 1 },
        migrations: [],
      },
    ],
  });
});

observedSuite('postgres', shared);

it('DAT-9 closes the pool only after the HTTP server has drained', async (test) => {
  const url = await emptyDatabase(test);
  const [arrived, stopping] = [gate(), gate()];
  const items = implement(Items, {
    async add() {
      arrived.open();
      await stopping.opened;
      await add(app.get(Db), 'last');
    },
  });
  const app = await startApp([data({ url, migrations, ...patient }), rest({ resources: [items] })]);
  const response = fetch(`${app.get(HttpServer).url}/items`, { method: 'POST' });
  await arrived.opened;

  const stopped = app.stop();
  await expect.poll(() => app.state).toBe('stopping');
  stopping.open();
  await stopped;

  expect((await response).ok).toBe(true);
  const sessions = `select count(*) from pg_stat_activity where datname = '${url.split('/').at(-1)}'`;
  await expect.poll(async () => (await server(test)).psql(sessions)).toBe('0');
  expect(await namesIn((await openShop(url)).db)).toEqual(['last']);
});

it('DAT-5 DAT-9 takes the deadline and the signal of a Timeout around it', async (test) => {
  const seen = gate<unknown>();
  @ApplicationScoped()
  @Inject(Db)
  class Slow {
    constructor(readonly db: Kysely<Tables>) {}
    @Timeout(90_000)
    @Transactional()
    async work() {
      await add(this.db, 'undone');
      seen.open((await sql`show statement_timeout`.execute(this.db)).rows);
      await new Promise(() => {});
    }
  }
  const source = data({ url: await emptyDatabase(test), migrations, poolSize: 1, ...patient });
  const app = await startApp([source, injection({ beans: [Slow] }), faultTolerance()]);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  test.onTestFinished(() => void vi.useRealTimers());

  const failure = app
    .get(Container)
    .get(Slow)
    .work()
    .catch((error) => error);
  expect(await seen.opened).toEqual([{ statement_timeout: '90s' }]);
  await vi.advanceTimersByTimeAsync(90_001);
  vi.useRealTimers();

  expect(await failure).toMatchObject({ code: 'TENON_FT_TIMEOUT' });
  expect(await namesIn(app.get(Db))).toEqual([]);
});
