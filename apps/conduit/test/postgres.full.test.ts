import { sql } from '@tenon/data';
import { temporaryFolder } from 'test-support/folders';
import { type Postgres, requirePostgres, startPostgres } from 'test-support/postgres';
import { afterAll, expect, it } from 'vitest';
import { Db } from '../src/database.js';
import { articlesSuite } from './articles-suite.js';
import { accountOf, type EmptyDatabase, publish, startConduit } from './support.js';
import { usersSuite } from './users-suite.js';

let server: Promise<Postgres> | undefined;
afterAll(async () => (await server)?.stop());

const emptyDatabase: EmptyDatabase = async (test) => {
  requirePostgres(test);
  server ??= startPostgres();
  return (await server).createDatabase();
};

usersSuite(emptyDatabase);
articlesSuite(emptyDatabase);

it('answers 404 to writes that lose the race with the removal of their article', async (test) => {
  const { app, signUp } = await startConduit(await emptyDatabase(test));
  const writer = await signUp('writer');
  const path = `/articles/${await publish(writer, 'Tea')}`;
  const db = app.get(Db);
  const blocked = async () => (await sql`select distinct pid from pg_locks where not granted`.execute(db)).rows.length;

  const removal = await db.startTransaction().execute();
  await removal.deleteFrom('articles').execute();
  const answers = Promise.all([
    writer(`POST ${path}/favorite`),
    writer(`POST ${path}/comments`, { comment: { body: 'Late' } }),
    writer(`PUT ${path}`, { article: { body: 'Late' } }),
  ]);
  await expect.poll(blocked).toBe(3);
  await removal.commit().execute();

  expect((await answers).map(({ status }) => status)).toEqual([404, 404, 404]);
});

it('shares tokens, live comments, the tags and the login limit between two replicas', async (test) => {
  const [database, folder] = [await emptyDatabase(test), temporaryFolder()];
  const [one, other] = await Promise.all([startConduit(database, folder), startConduit(database, folder)]);
  const writer = await one.signUp('writer');
  const tags = async () => (await other.visitor('GET /tags')).body.tags;
  expect(await tags()).toEqual([]);

  const slug = await publish(writer, 'Tea', ['green']);
  await expect.poll(tags).toEqual(['green']);

  const events = await other.watch(slug);
  const { comment } = (await writer(`POST /articles/${slug}/comments`, { comment: { body: 'Good' } })).body;
  await expect.poll(() => events).toContainEqual({ type: 'added', comment });
  expect((await other.callerWith(writer.token)('GET /user')).status).toBe(200);

  const logIn = (_: unknown, n: number) => (n % 2 ? one : other).visitor('POST /users/login', { user: accountOf('x') });
  const answers = await Promise.all(Array.from({ length: 11 }, logIn));
  expect(answers.filter(({ status }) => status === 429)).toHaveLength(1);
});
