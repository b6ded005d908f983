// Starts on the database at argv[2] once its input ends, so that a test can release several at the same moment.
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { createDataSource, sql } from '@tenon/data';

const step = (name, statement) => async (db) => {
  console.log('applied', name);
  await statement.execute(db);
  // Gives the others time to collide with it.
  await delay(100);
};
const migrations = {
  '001': step('001', sql`create table seed (id integer)`),
  '002': step('002', sql`insert into seed values (1)`),
};

console.log('loaded');
await once(process.stdin.resume(), 'end');
const { db, close } = await createDataSource({ url: process.argv[2], migrations, acquireTimeout: 100_000 });
console.log('rows', (await db.selectFrom('seed').selectAll().execute()).length);
await close();
