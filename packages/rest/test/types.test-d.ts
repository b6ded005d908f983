import type { Class, Contract } from '@tenon/core';
import {
  contract,
  createBroadcaster,
  created,
  createHandler,
  GET,
  type Handlers,
  type Input,
  type InputOf,
  implement,
  type Part,
  Path,
  POST,
  pathTo,
  serve,
  serverEvent,
} from '@tenon/rest';
import express from 'express';
import * as v from 'valibot';
import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';

const Book = z.object({ id: z.int(), title: z.string() });
const book = { id: 1, title: 'Emma' };
const Books = contract('books', '/shelves/{shelf}', {
  list: { method: 'GET', query: z.object({ page: z.int().default(1) }), response: z.array(Book) },
  add: { method: 'POST', path: '/{slot}', body: Book.omit({ id: true }), response: Book, status: 201 },
});

it('types the input and the result of handlers by the contract', () => {
  implement(Books, {
    list({ query }) {
      expectTypeOf(query).toEqualTypeOf<{ page: number }>();
      return [book];
    },
    async add({ params, body }) {
      expectTypeOf(params).toEqualTypeOf<Record<'shelf' | 'slot', string>>();
      return created('/1', { id: 1, ...body });
    },
  });
  // @ts-expect-error A handler is missing.
  implement(Books, { list: () => [] });
  // @ts-expect-error The result is wrong.
  implement(Books, { list: () => book, add: () => book });
  // @ts-expect-error The body of the response is wrong.
  implement(Books, { list: () => [], add: () => created('/1', { id: 'a' }) });
});

it('takes a Fetch Response in place of any result', () => {
  implement(Books, { list: () => Response.json([book]), add: () => fetch('http://localhost/') });
  // @ts-expect-error Only its body is not enough.
  implement(Books, { list: () => new Response().body, add: () => book });
});

it('keeps Response out of Handlers unless it is asked for, since programs narrow their results', () => {
  const generic = <C extends Contract>(given: C, handlers: Handlers<C> | Class<Handlers<C>>) =>
    implement(given, handlers);
  generic(Books, { list: () => [book], add: () => book });
  expectTypeOf<Extract<ReturnType<Handlers<typeof Books>['list']>, Response>>().toBeNever();
  expectTypeOf<Extract<ReturnType<Handlers<typeof Books, Response>['list']>, Response>>().toEqualTypeOf<Response>();
});

it('checks a class against the contract', () => {
  class Good {
    constructor(readonly dependency: string) {}
    list() {
      return [book];
    }
    add({ body }: InputOf<typeof Books, 'add'>) {
      return created('/1', { id: 1, ...body });
    }
  }
  class Wrong {
    list() {
      return [book];
    }
    add(_: Input<{ body: { title: string; year: number } }>) {
      return book;
    }
  }
  implement(Books, Good);
  implement(Books, new Good(''));
  // @ts-expect-error It asks for more than the body has.
  implement(Books, Wrong);
});

it('checks the annotations of a resource class', () => {
  @Path('/books')
  class Resource {
    @GET('/{id}', { response: Book }) find(_: Input<{ params: { id: string } }>) {
      return book;
    }
    @POST({ body: Book }) add(_: Input<{ body: z.infer<typeof Book> }>) {}
    @GET() list(_: Input) {}
    // @ts-expect-error Without a schema, a variable is text.
    @GET('/{id}') number(_: Input<{ params: { id: number } }>) {}
    // @ts-expect-error The result is wrong.
    @GET('/', { response: Book }) result() {
      return 1;
    }
    // @ts-expect-error The option is misspelt.
    @GET('/', { summary: '', role: ['admin'] }) open() {}
  }
  express().use('/api', createHandler({ resources: [Resource] }));
  serve({
    resources: [Resource],
    afterRoutes: [express.static('.'), express.Router(), (_, response) => response.json(1)],
  });
});

it('types handlers by Valibot schemas too', () => {
  const Shelf = contract('shelf', '/', {
    find: {
      method: 'GET',
      path: '/{id}',
      params: v.object({ id: v.pipe(v.string(), v.transform(Number)) }),
      cookies: v.object({ session: v.string() }),
      response: v.object({ title: v.string() }),
    },
  });
  implement(Shelf, {
    find({ params, cookies }) {
      expectTypeOf(params).toEqualTypeOf<{ id: number }>();
      expectTypeOf(cookies).toEqualTypeOf<{ session: string }>();
      return book;
    },
  });
  // @ts-expect-error The result is wrong.
  implement(Shelf, { find: () => ({ title: 1 }) });
  // @ts-expect-error The variable is missing.
  pathTo(Shelf, 'find', { name: 1 });
});

it('types event streams and bodies that are not parsed', () => {
  const Feed = contract('feed', '/', {
    watch: { method: 'GET', produces: ['text/event-stream'], response: Book },
    upload: { method: 'POST', server: { bodyAs: 'parts' } },
  });
  const upload = ({ body }: InputOf<typeof Feed, 'upload'>) => expectTypeOf(body).toEqualTypeOf<AsyncIterable<Part>>();
  implement(Feed, {
    upload,
    async *watch() {
      yield book;
      yield serverEvent({ id: 1, data: book });
      yield serverEvent({ comment: 'no data' });
    },
  });
  implement(Feed, { upload, watch: () => createBroadcaster<typeof book>().subscribe() });
  // @ts-expect-error One book is not a stream.
  implement(Feed, { upload, watch: () => book });
  // @ts-expect-error The data is wrong.
  implement(Feed, { upload, watch: () => createBroadcaster<string>().subscribe() });
});
