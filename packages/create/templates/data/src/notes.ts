import { contract } from '@tenon/core';
import { database, type Migrations } from '@tenon/data';
import { implement } from '@tenon/rest';
import { z } from 'zod';
import type { DB } from './tables.js';

const Note = z.object({ text: z.string().max(200) });
const Notes = contract('notes', '/notes', {
  list: { method: 'GET', response: z.array(Note) },
  add: { method: 'POST', body: Note, status: 204 },
});

const Db = database<DB>();

/** Applied at start, each once, in the order of their names. After a new one, run `db:migrate` and `db:types`. */
export const migrations: Migrations = {
  '001-notes': (db) =>
    db.schema
      .createTable('note')
      .addColumn('text', 'text', (column) => column.notNull())
      .execute(),
};

export const notesResource = implement(
  Notes,
  { db: Db },
  {
    list: (_, { db }) => db.selectFrom('note').selectAll().limit(100).execute(),
    async add({ body }, { db }) {
      await db.insertInto('note').values(body).execute();
    },
  },
);
