import { inspect } from 'node:util';
import { sql } from '@tenon/data';
import { poolOf, withConnection } from '@tenon/data/postgres';
import pg from 'pg';
import { behindPgBouncer } from 'test-support/pgbouncer';
import { afterEach, expect, it, vi } from 'vitest';
import { failedQuerySuite } from './failed-query-suite.js';
import { open, sharedServer } from './postgres.js';
import { failureOf } from './support.js';

const server = sharedServer();
const UTC = { dates: 'utc' } as const;
const day = new Date('2030-03-15T00:00:00Z');
// Berlin's clocks skip this time.
const time = new Date('2030-03-31T02:30:00.120Z');

afterEach(() => void vi.unstubAllEnvs());

it.for(['UTC', 'Europe/Berlin', 'America/Los_Angeles', 'Asia/Kathmandu', 'Pacific/Kiritimati'])(
  'DAT-29 writes and reads the same dates in %s',
  async (zone, test) => {
    vi.stubEnv('TZ', zone);
    const { createDatabase, psql } = await server(test);
    const url = await createDatabase();
    const { db, source, warnings } = await open(url, UTC);
    await sql`create table t (d date, ts timestamp, tz timestamptz, ds date[], tss timestamp[], tzs timestamptz[])`.execute(
      db,
    );
    const row = { d: day, ts: time, tz: time, ds: [day, null], tss: [[time], [day]], tzs: [time] };
    const [text, values] = ['insert into t values ($1, $2, $3, $4, $5, $6)', Object.values(row)];

    await sql`insert into t values (${sql.join(values)})`.execute(db);
    await poolOf(source).query(text, values);
    await withConnection(source, (client) => client.query({ text, values }));

    expect(await psql('select distinct d, ts, ds, tss from t', url)).toBe(
      '2030-03-15|2030-03-31 02:30:00.12|{2030-03-15,NULL}|{{"2030-03-31 02:30:00.12"},{"2030-03-15 00:00:00"}}',
    );
    expect((await sql`select * from t where d = ${day}`.execute(db)).rows).toEqual([row, row, row]);
    expect((await poolOf(source).query('select distinct * from t')).rows).toEqual([row]);
    expect(warnings).toEqual([]);
  },
);

it('DAT-29 keeps the far ends of time, and a parser that the application has set', async (test) => {
  vi.stubEnv('TZ', 'Europe/Amsterdam');
  const { db, value } = await open((await server(test)).url, UTC);
  for (const text of ['-000043-03-15T12:00Z', '0044-03-15T12:00Z', '1880-01-01T00:00Z', '+012345-01-01T00:00Z']) {
    const date = new Date(text);
    const { rows } =
      await sql`select ${date}::timestamp as a, ${date}::timestamptz as b, ${{ toPostgres: () => date }}::timestamp as c`.execute(
        db,
      );
    expect(rows).toEqual([{ a: date, b: date, c: date }]);
  }
  expect(await value(`'{infinity,-infinity}'::date[]`)).toEqual([Infinity, -Infinity]);
  expect(await value(`timestamp '2030-03-31 02:30:00.120999'`)).toEqual(time);

  const before = pg.types.getTypeParser(1082);
  test.onTestFinished(() => pg.types.setTypeParser(1082, before));
  pg.types.setTypeParser(1082, String);
  expect(await value(`date '2030-03-15'`)).toBe('2030-03-15');
});

it("DAT-29 puts the session in UTC, also behind PgBouncer, unless the URL's options name a zone", async (test) => {
  const { createDatabase, psql } = await server(test);
  const url = await createDatabase();
  const alter = `alter database ${new URL(url).pathname.slice(1)} set`;
  await psql(`${alter} timezone = 'Asia/Tokyo'; ${alter} datestyle = 'German'`);
  const cast = `timestamptz '2030-03-15 00:00+00'::timestamp`;

  for (const each of [url, await behindPgBouncer(test, url)])
    expect(await (await open(each, UTC)).value(cast)).toEqual(day);
  expect(await (await open(`${url}?options=-c%20TimeZone=Etc/GMT-1`, UTC)).value(cast)).toEqual(
    new Date('2030-03-15T01:00Z'),
  );
  expect((await open(url)).warnings).toEqual([expect.stringContaining('DateStyle is not ISO')]);
});

it.for([
  ['Europe/Berlin', undefined, '2030-03-14T23:00:00.000Z', 1],
  ['Europe/London', undefined, '2030-03-15T00:00:00.000Z', 1],
  ['Europe/Berlin', 'local', '2030-03-14T23:00:00.000Z', 0],
  ['UTC', undefined, '2030-03-15T00:00:00.000Z', 0],
] as const)('DAT-30 in %s with dates as %s, keeps local time', async ([zone, dates, read, count], test) => {
  vi.stubEnv('TZ', zone);
  const { db, value, warnings } = await open((await server(test)).url, { dates });

  expect((await value(`date '2030-03-15'`)).toISOString()).toBe(read);
  expect((await sql`select ${new Date(read)}::date::text as day`.execute(db)).rows).toEqual([{ day: '2030-03-15' }]);
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('datasource.dates) to utc')));
});

it('gives as text the types that the docs say', async (test) => {
  const { value } = await open((await server(test)).url, UTC);
  const texts = [
    '1.5::numeric',
    '1::money',
    `'10:00'::time`,
    `'10:00+01'::timetz`,
    'gen_random_uuid()',
    `'::1'::inet`,
    `daterange(null, null)`,
    '9007199254740993',
    `('{1}'::int8[])`,
  ];

  for (const each of texts) expect([each, typeof [await value(each)].flat()[0]]).toEqual([each, 'string']);
  expect([await value(`'{1.5}'::numeric[]`), await value(`interval '1 day'`)]).toMatchObject([[1.5], { days: 1 }]);
  expect(await value(`json_build_object('day', date '2030-03-15')`)).toEqual({ day: '2030-03-15' });
});

failedQuerySuite(async (test) => (await server(test)).createDatabase());

it.for(['int', 'uuid', 'date', 'int[]', 'json', 'regclass', 'tsquery'])(
  'DAT-33 logs no value that is no %s',
  async (type, test) => {
    const { db } = await open((await server(test)).url);
    const error = await failureOf(
      sql`select ${type === 'regclass' ? 'hush' : 'hush "& hush'}::${sql.raw(type)}`.execute(db),
    );
    expect(error.sql).toBe(`select $1::${type}`);
    expect(inspect(error)).not.toContain('hush');
  },
);

it('DAT-33 leaves the detail to code, also that of a refused commit', async (test) => {
  const { db, transaction } = await open(await (await server(test)).createDatabase());
  await sql`create table t (name text unique deferrable initially deferred)`.execute(db);

  const error = await failureOf(transaction(() => sql`insert into t values (${'hush'}), (${'hush'})`.execute(db)));

  expect(error).toBeInstanceOf(pg.DatabaseError);
  expect([error.code, error.detail]).toEqual(['23505', 'Key (name)=(hush) already exists.']);
  expect(inspect(error)).not.toContain('hush');
});
