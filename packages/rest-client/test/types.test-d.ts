import type { Token } from '@tenon/core';
import { type Client, contract, createClient, restClient, type ServerEvent } from '@tenon/rest-client';
import * as v from 'valibot';
import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';

const Book = z.object({ id: z.int(), pages: z.int().default(1) });
const Books = contract('books', '/books', {
  find: { method: 'GET', path: '/{id}', params: z.object({ id: z.int() }), response: Book },
  list: { method: 'GET', query: z.object({ author: z.string().optional() }), response: z.array(Book) },
  add: { method: 'POST', body: Book, response: Book, responses: { 202: { body: z.string() }, 409: { body: z.int() } } },
  remove: { method: 'DELETE', path: '/{id}' },
});
declare const books: Client<typeof Books>;

it('results have the type of the schemas', () => {
  expectTypeOf(books.list()).resolves.toEqualTypeOf<{ id: number; pages: number }[]>();
  expectTypeOf(books.add({ body: { id: 1 } })).resolves.toEqualTypeOf<{ id: number; pages: number } | string>();
  expectTypeOf(books.remove({ params: { id: 1 }, headers: { authorization: 'x' } })).resolves.toBeUnknown();
  expectTypeOf(restClient(Books)).toEqualTypeOf<Token<Client<typeof Books>>>();
});

it('a wrong argument does not compile', () => {
  // @ts-expect-error the parameters are required
  books.find();
  // @ts-expect-error the id is a number
  books.find({ params: { id: '1' } });
  // @ts-expect-error the template needs an id
  books.remove({ params: {} });
  // @ts-expect-error there is no such query parameter
  books.list({ query: { autor: 'x' } });
  // @ts-expect-error the body is required
  books.add({});
  // @ts-expect-error a GET has no body
  books.list({ body: 1 });
  // @ts-expect-error there is no such endpoint
  restClient(Books, { interceptors: { lost: [] } });
});

it('a wrong use of the result does not compile', async () => {
  const book = await books.find({ params: { id: 1 } });
  // @ts-expect-error a book has no title
  book.title;
  // @ts-expect-error the id is a number
  book.id.toUpperCase();
  // @ts-expect-error a 202 gives a string
  (await books.add({ body: { id: 1 } })).id;
  // @ts-expect-error without a schema, nothing is known
  (await books.remove({ params: { id: 1 } })).id;
});

it('Valibot schemas carry their types too', async () => {
  const Note = v.object({ text: v.string(), length: v.pipe(v.string(), v.transform(Number)) });
  const notes = createClient(
    contract('notes', '/notes', {
      find: { method: 'GET', path: '/{id}', params: v.object({ id: v.number() }), response: Note },
      add: { method: 'POST', query: v.object({ draft: v.optional(v.boolean()) }), body: Note },
    }),
  );
  const note = await notes.find({ params: { id: 1 } });
  expectTypeOf(note).toEqualTypeOf<{ text: string; length: number }>();
  notes.add({ body: { text: 'a', length: '1' } });
  // @ts-expect-error the id is missing
  notes.find({ params: {} });
  // @ts-expect-error the id is a number
  notes.find({ params: { id: '1' } });
  // @ts-expect-error a body is the schema's input
  notes.add({ body: note });
  // @ts-expect-error draft is a boolean
  notes.add({ query: { draft: 'yes' }, body: { text: 'a', length: '1' } });
  // @ts-expect-error a note has no title
  note.title;
});

it('the kind of endpoint decides the kind of result', async () => {
  const Item = z.object({ id: z.int() });
  type Item = z.infer<typeof Item>;
  const client = createClient(
    contract('items', '/', {
      head: { method: 'HEAD', response: Item },
      optional: { method: 'GET', response: Item, responses: { 304: {} } },
      signed: { method: 'GET', response: Item, client: { headers: { a: (name) => name.toUpperCase() } } },
      raw: { method: 'GET', response: Item, client: { raw: true } },
      bytes: { method: 'GET', client: { stream: true } },
      strings: { method: 'GET', produces: ['text/event-stream'] },
      items: { method: 'GET', produces: ['text/event-stream'], response: Item },
      events: { method: 'GET', produces: ['text/event-stream'], response: Item, client: { raw: true } },
    }),
  );
  expectTypeOf(client.head()).toEqualTypeOf<Promise<undefined>>();
  expectTypeOf(client.optional()).toEqualTypeOf<Promise<Item | undefined>>();
  expectTypeOf(client.signed()).toEqualTypeOf<Promise<Item>>();
  expectTypeOf(client.bytes()).toEqualTypeOf<AsyncIterable<Buffer>>();
  expectTypeOf(client.strings()).toEqualTypeOf<AsyncIterable<string>>();
  expectTypeOf(client.items()).toEqualTypeOf<AsyncIterable<Item>>();
  expectTypeOf(client.events()).toEqualTypeOf<AsyncIterable<ServerEvent<Item>>>();
  const raw = await client.raw();
  expectTypeOf(raw.body).toBeUnknown();
  if (raw.isExpected) expectTypeOf(raw.body).toEqualTypeOf<Item>();
});

it("a nested contract needs its parent's variables too", () => {
  const Shops = contract('shops', '/shops/{shop}', { show: { method: 'GET' } });
  const shops = createClient(Shops, { nested: { books: Books }, interceptors: { show: [], books: { find: [] } } });
  expectTypeOf(shops.books.find({ params: { shop: 'a', id: 1 } })).resolves.toEqualTypeOf<{
    id: number;
    pages: number;
  }>();
  // @ts-expect-error the shop is missing
  shops.books.find({ params: { id: 1 } });
  // @ts-expect-error there is no such endpoint
  createClient(Shops, { nested: { books: Books }, interceptors: { books: { lost: [] } } });
});

it('a provider may be written in the shortest way', () => {
  createClient(Books, {
    providers: [
      { onRequest: ({ headers }) => expectTypeOf(headers).toBeObject() && undefined },
      { async onRequest() {} },
      { onRequest: async ({ method }) => (method === 'GET' ? { status: 204 } : undefined) },
      { provider: { toError: ({ status }) => new Error(status.toFixed()) }, priority: 1 },
    ],
  });
  // @ts-expect-error a misspelt member
  contract('c', '/', {}, { client: { baseURL: '' } });
});

it('RC-112 a fake of a client needs no way to dispose of it', () => {
  const Pings = contract('pings', '/', { ping: { method: 'GET' } });
  const fake: Client<typeof Pings> = { ping: async () => 'pong', close: async () => {} };
  expectTypeOf(createClient(Pings)).toExtend<typeof fake & AsyncDisposable>();
});
