import { contract, createApp, intercept } from '@tenon/core';
import { data, database, sql, Transactional } from '@tenon/data';
import { HttpHandler, implement, rest } from '@tenon/rest';
import { expect, it, onTestFinished } from 'vitest';

it('DAT-104 a request with text that cannot be stored gets 400, also from inside a transaction', async () => {
  const Notes = contract('notes', '/notes', { find: { method: 'GET', path: '/{text}' } });
  const notes = implement(
    Notes,
    { db: database() },
    {
      find: intercept(async ({ params }, { db }) => {
        await sql`select ${params.text}`.execute(db);
      }, Transactional()),
    },
  );
  const app = createApp({ modules: [data({ url: 'sqlite::memory:' }), rest({ resources: [notes], listen: false })] });
  onTestFinished(() => app.stop());
  await app.start();
  const find = (text: string) => app.get(HttpHandler).fetch(`/notes/${encodeURIComponent(text)}`);

  expect((await find('ab')).status).toBe(204);
  expect(await (await find('a\0b')).json()).toMatchObject({ status: 400, detail: expect.stringContaining('NUL') });
});
