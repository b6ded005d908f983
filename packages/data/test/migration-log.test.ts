import { join } from 'node:path';
import { createDataSource, type Migrations } from '@tenon/data';
import { Migrator } from 'kysely';
import { temporaryFolder } from 'test-support/folders';
import { expect, it, onTestFinished } from 'vitest';
import { logger } from './support.js';

it("DAT-6 takes turns with Kysely's own migrator, and refuses a new migration before an applied one", async () => {
  const url = `sqlite:${join(temporaryFolder(), 'shop.db')}`;
  const applied: string[] = [];
  const named = (names: string) =>
    Object.fromEntries([...names].map((name) => [name, { up: async () => void applied.push(name) }]));
  async function open(migrations: Migrations) {
    const source = await createDataSource({ url, migrations, logger });
    onTestFinished(source.close);
    return source;
  }

  const { db } = await open(named('cb'));
  const { error } = await new Migrator({ db, provider: { getMigrations: async () => named('bcd') } }).migrateToLatest();
  await open(named('bcde'));

  expect([error, applied.join('')]).toEqual([undefined, 'bcde']);
  await expect(open(named('abcde'))).rejects.toThrow('migration a must have a name that comes alphabetically after');
});
