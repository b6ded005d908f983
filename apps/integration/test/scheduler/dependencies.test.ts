import { createApp, intercept, type Module, token } from '@tenon/core';
import { data, database, sql, Transactional } from '@tenon/data';
import { injection, optional, RequestScoped } from '@tenon/inject';
import { createScheduler, job, Scheduler, scheduler } from '@tenon/scheduler';
import { silent } from 'test-support/apps';
import { expect, it, onTestFinished } from 'vitest';

async function start(...modules: Module[]) {
  const app = createApp({ modules, logger: silent, defaults: { 'datasource.url': 'sqlite::memory:' } });
  onTestFinished(() => app.stop());
  await app.start();
  return app;
}

it('SCH-33 gives a function job the database, inside its transaction and without a container', async () => {
  const Db = database<{ note: { text: string } }>();
  let attempts = 0;
  const write = job(
    {
      name: 'write',
      every: 'off',
      inject: { db: Db },
    },
    intercept(async (_run, { db }) => {
      await db
        .insertInto('note')
        .values({ text: `run ${++attempts}` })
        .execute();
      if (attempts === 1) throw new Error('Rolled back');
    }, Transactional()),
  );
  const notes = data({ migrations: { 1: (db) => sql`create table note (text text)`.execute(db) } });
  const app = await start(notes, scheduler({ jobs: [write] }));

  await expect(app.get(Scheduler).run('write')).rejects.toThrow('Rolled back');
  await app.get(Scheduler).run('write');

  expect(await app.get(Db).selectFrom('note').selectAll().execute()).toEqual([{ text: 'run 2' }]);
});

it('SCH-33 gives each run its own request-scoped bean, and takes what @Inject takes', async () => {
  let made = 0;
  @RequestScoped()
  class Batch {
    readonly number = ++made;
  }
  const seen: unknown[] = [];
  const inject = { batch: Batch, mail: optional(token<string>('Mail')) };
  const count = job(
    {
      name: 'count',
      every: 'off',
      inject,
    },
    (_run, { batch, mail }) => seen.push([batch.number, mail]),
  );
  const app = await start(injection({ beans: [Batch] }), scheduler({ jobs: [count] }));

  await app.get(Scheduler).run('count');
  await app.get(Scheduler).run('count');

  expect(seen).toEqual([
    [1, undefined],
    [2, undefined],
  ]);
});

it('SCH-33 refuses at start a dependency that is missing or malformed, and any without an app', async () => {
  class Unlisted {}
  const needing = (need: typeof Unlisted) => ({
    jobs: [job({ name: 'sweep', every: 'off', inject: { need } }, () => {})],
  });

  await expect(start(injection({ beans: [] }), scheduler(needing(Unlisted)))).rejects.toThrow(/sweep.*Unlisted/s);
  await expect(start(scheduler(needing(undefined as never)))).rejects.toThrow('"need" is no class or token');
  expect(() => createScheduler(needing(Unlisted))).toThrow('only an app can supply');
});
