import { afterEach, beforeEach, expect, it } from 'vitest';
import { serveBooks } from '../src/books/service.js';

let server: Awaited<ReturnType<typeof serveBooks>>;
let url: string;
beforeEach(async () => {
  server = await serveBooks(0);
  url = `${server.url}/books`;
});
afterEach(() => server.close());

const add = (title: string, author = 'A') =>
  fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ title, author }),
  });

it('adds a book with 201 and a Location that leads to it', async () => {
  const added = await add('Emma');
  expect([added.status, added.headers.get('location')]).toEqual([201, `${url}/1`]);
  expect(await (await fetch(added.headers.get('location')!)).json()).toEqual({ id: 1, title: 'Emma', author: 'A' });
  expect((await add('')).status).toBe(400);
});

it('lists the books as JSON or CSV, as Accept says', async () => {
  await add('Say "no", twice', '=1+1');
  const list = (accept: string) => fetch(url, { headers: { accept } });
  const csv = await list('text/csv, application/json;q=0.5');
  expect([csv.headers.get('content-type'), csv.headers.get('vary')]).toEqual(['text/csv; charset=utf-8', 'Accept']);
  expect(await csv.text()).toBe(`id,title,author\r\n1,"Say ""no"", twice",'=1+1\r\n`);
  expect(await (await list('*/*')).json()).toMatchObject([{ id: 1 }]);
  expect((await list('text/html')).status).toBe(406);
});

it('maps the error of the library to 404', async () => {
  await add('Emma');
  expect((await fetch(`${url}/1`, { method: 'DELETE' })).status).toBe(204);
  expect(await (await fetch(`${url}/1`)).json()).toMatchObject({ status: 404, detail: 'There is no book 1.' });
});
