import type { IncomingMessage } from 'node:http';
import { intercept, interceptor, token } from '@tenon/core';
import { contract, implement, rest, serve, urlTo } from '@tenon/rest';
import { expect, it } from 'vitest';
import { appOf, call, served, startApp } from './support.js';

const Books = contract('books', '/books', { find: { method: 'GET', path: '/{id}' } });
const Title = token('Title', { create: () => 'Emma' });

it('RST-136 gives tokens to handlers and their interceptors, with no container', async () => {
  const Listing = interceptor({ name: 'Listing', around: (call) => [call.proceed(), call.args[1]] });
  const books = implement(Books, { title: Title }, { find: intercept((_, { title }) => title, Listing) });
  const { url } = await startApp([rest({ resources: [books], basePath: '/api' })]);
  expect((await call(url, '/api/books/1')).body).toEqual(['Emma', { title: 'Emma' }]);
});

it('RST-136 reports every dependency that is missing, and a form that is wrong', async () => {
  const find = () => 'found';
  const start = (dependencies: object) =>
    appOf([rest({ resources: [implement(Books, dependencies as never, { find })] })]).start();
  await expect(start({ db: token('Db'), mail: token('Mail') })).rejects.toThrow(/2 problems.*Db.*Mail/s);
  await expect(start({ db: undefined })).rejects.toThrow('"db" is no class or token');
  await expect(start([Title])).rejects.toThrow('an object that names each');
  expect(() => implement(Books, { title: Title }, (() => ({ find })) as never)).toThrow('an object of functions');
  const resources = [implement(Books, { title: Title }, { find })];
  await expect(served({ resources })).rejects.toThrow('books: It has dependencies, which only an app can supply');
});

it('RST-137 joins a base URL and a path with one slash', async () => {
  const books = implement(Books, { find: ({ baseUrl, params }) => urlTo(baseUrl, Books, 'find', params) });
  const { url } = await served({ resources: [books], basePath: '/api' });
  expect((await call(url, '/api/books/a%2Fb')).body).toBe(`${url}/api/books/a%2Fb`);
  expect(urlTo('https://example.com', Books, 'find', { id: 1 })).toBe('https://example.com/books/1');
  expect(urlTo(new URL('https://example.com/v1'), Books, 'find', { id: 1 })).toBe('https://example.com/v1/books/1');
  for (const base of ['/api', 'localhost:1'])
    expect(() => urlTo(base, Books, 'find', { id: 1 })).toThrow('absolute URL');
});

it('RST-138 closes the server at the end of an await using block', async () => {
  let request: IncomingMessage | undefined;
  {
    const books = implement(Books, {
      find(input) {
        request = input.request;
      },
    });
    await using server = await serve({ resources: [books], port: 0 });
    expect((await fetch(`${server.url}/books/1`)).status).toBe(204);
    expect(request?.socket.destroyed).toBe(false);
  }
  expect(request?.socket.destroyed).toBe(true);
});
