import { devConsole } from '@tenon/console';
import { contract } from '@tenon/core';
import { openapi } from '@tenon/openapi';
import { HttpHandler, implement, rest } from '@tenon/rest';
import express from 'express';
import { listen, startApp } from 'test-support/apps';
import { openPage } from 'test-support/browser';
import { expect, it } from 'vitest';
import { go, row, textOf } from './page.js';

it.for(['/console', '/console/'])("CON-26 lists a host's routes at %s below a mount prefix", async (path, test) => {
  const books = implement(contract('books', '/books', { list: { method: 'GET' } }), { list: () => [] });
  const modules = [rest({ resources: [books], listen: false }), openapi(), devConsole()];
  const app = await startApp(modules, { 'mp.config.profile': 'dev' });
  const server = express()
    .use('/api', app.get(HttpHandler).middleware)
    .get('/api/users/:id', (_request, response) => response.end());
  const url = `${await listen(server)}/api`;
  for (const called of ['/users/1', '/users/2', '/books']) await fetch(url + called);

  const page = await openPage(test);
  const refused: string[] = [];
  page.on('response', (response) => response.ok() || refused.push(response.url()));
  await page.goto(url + path);
  await go(page, 'Routes');
  await textOf(row(page, '/api/users/{id}')).toMatch(/^GET \/api\/users\/\{id\} The host's 2 0 /);
  await textOf(row(page, 'books.list')).toMatch(/^GET \/books books.list .* 1 0 /);
  expect(await page.getByRole('link', { name: 'OpenAPI document' }).getAttribute('href')).toBe('/api/openapi');
  expect(refused).toEqual([]);
});
