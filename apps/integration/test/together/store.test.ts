import { join } from 'node:path';
import { config } from '@tenon/config';
import { createApp } from '@tenon/core';
import { ApplicationScoped, Container, Inject, injection, Observes, Startup } from '@tenon/inject';
import { rootOf, Storage, type Store, store, storeOf } from '@tenon/store';
import { temporaryFolder } from 'test-support/folders';
import { expect, it } from 'vitest';

@Storage()
class Visits {
  count = 0;
}

@ApplicationScoped()
@Inject(rootOf(Visits), storeOf(Visits), rootOf<string[]>('audit-log'))
class Counter {
  seenAtStartup: unknown;
  constructor(
    readonly visits: Visits,
    readonly store: Store<Visits>,
    readonly audit: string[],
  ) {}

  @Observes(Startup)
  started() {
    this.seenAtStartup = [this.visits.count, ...this.audit];
  }
}

function appIn(cwd: string, beans: any[], more = {}) {
  const env = {
    ONE_MICROSTREAM_STORAGE_DIRECTORY: join(cwd, 'visits'),
    TENON_STORE_AUDIT_LOG_STORAGE_DIRECTORY: join(cwd, 'audit'),
    ...more,
  };
  const stores = [Visits, { name: 'audit-log', root: () => [cwd] }];
  return createApp({ modules: [config({ cwd, env, argv: [] }), injection({ beans }), store({ stores })] });
}

it('STO-1 STO-11 STO-13 injects roots and stores, open before Startup, with keys from the environment', async () => {
  const cwd = temporaryFolder();
  for (const count of [0, 1]) {
    const app = appIn(cwd, [Counter]);
    await app.start();
    const counter = app.get(Container).get(Counter);
    expect(counter.seenAtStartup).toEqual([count, cwd]);
    counter.visits.count++;
    await counter.store.store(counter.visits);
    await app.stop();
  }
});

it('STO-1 STO-13 reports a root that is a bean, a lazy root and an unknown store together', async () => {
  @ApplicationScoped()
  @Inject(storeOf('nowhere'))
  class Lost {
    constructor(readonly store: Store) {}
  }
  const app = appIn(temporaryFolder(), [Counter, Lost, Visits], { TENON_STORE_AUDIT_LOG_LAZY: 'true' });
  const { problems } = await app.start().catch((error) => error);
  expect(problems).toMatchObject(
    ['inject rootOf(Visits)', '"audit-log" is lazy', 'no store "nowhere"'].map((text) => {
      return { code: 'TENON_STORE_WIRING', message: expect.stringContaining(text) };
    }),
  );
});
