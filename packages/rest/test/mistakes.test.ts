import { createHandler, HttpError, respond, rest, serve } from '@tenon/rest';
import express from 'express';
import { expect, it } from 'vitest';
import { appOf, call, fakeLogger, one, send, served, statusesOf } from './support.js';

const starts: [string, (options: any) => Promise<unknown>][] = [
  ['serve', (options) => served(options)],
  ['createHandler', async (options) => createHandler(options)],
  ['rest()', (options) => appOf([rest(options)]).start()],
];
const problem = (where: string, text: string) => ({
  code: 'TENON_REST_BAD_OPTION',
  where,
  message: expect.stringContaining(text),
});

it.each(starts)('RST-56 %s refuses options that it would ignore', async (_way, start) => {
  await expect(start({ resources: [], maxBodysize: 1, cors: { origin: '*' }, filters: {} })).rejects.toMatchObject({
    problems: [problem('options', '"maxBodysize"'), problem('cors', '"origin"'), problem('filters', 'array')],
  });
  await expect(start({ resources: [], cors: true })).rejects.toMatchObject({ problems: [problem('cors', 'object')] });
});

it.each(starts)('RST-56 %s refuses a filter with a misspelt hook, which would guard nothing', async (_way, start) => {
  await expect(start({ resources: [], filters: [{ onReqest() {}, onResponse() {} }] })).rejects.toMatchObject({
    problems: [{ code: 'TENON_REST_BAD_FILTER', where: 'filters[0]', message: expect.stringContaining('"onReqest"') }],
  });
});

it('RST-56 takes a filter that is an instance with members of its own', async () => {
  class Counting {
    count = 0;
    onRequest() {
      this.count++;
    }
  }
  const filter = new Counting();
  await call((await served({ resources: [one({}, () => 1)], filters: [filter] })).url, '/');
  expect(filter.count).toBe(1);
});

it('RST-56 refuses the options of another way of serving', async () => {
  const guard: any = { resources: [], beforeRoutes: [express.json()] };
  expect(() => createHandler(guard)).toThrow('"beforeRoutes" is not an option');
  await expect(appOf([rest({ logger: fakeLogger() } as any)]).start()).rejects.toThrow('"logger" is not an option');
});

it('says where an Express router belongs', async () => {
  const router: any = express.Router();
  await expect(serve({ resources: [router] })).rejects.toThrow('"afterRoutes"');
  await expect(serve({ resources: [], afterRoutes: router })).rejects.toThrow('afterRoutes: It must be an array.');
});

it('RST-6 refuses a variable that is written as in Express, but not a colon elsewhere', async () => {
  expect(() => createHandler({ resources: [one({ path: '/books/:id' }, () => 1)] })).toThrow('Write {id}');
  const { url } = await served({ resources: [one({ path: '/books/{id}:lend' }, ({ params }) => params.id)] });
  expect((await call(url, '/books/7:lend')).body).toBe('7');
});

it('takes sizes and times as text, as their keys do', async () => {
  const resources = [one({ method: 'POST' }, () => 1)];
  const { url } = await served({ resources, maxBodySize: '1KiB', keepAliveTimeout: '2m' });
  const sending = (size: number) => call(url, '/', send('text/plain', 'x'.repeat(size), { connection: 'keep-alive' }));
  expect(await statusesOf([sending(1024), sending(1025)])).toEqual([200, 413]);
  expect((await sending(1)).headers['keep-alive']).toBe('timeout=120');
});

it('refuses an HttpError whose status is none', () => {
  expect(() => new HttpError('nope' as any, 404 as any)).toThrow('new HttpError(404,');
});

it('says what to return in place of a fetch Response as a body', async () => {
  const logger = fakeLogger();
  const { url } = await served({ resources: [one({}, () => respond(200, new Response('a')))], logger });
  expect((await call(url, '/')).status).toBe(500);
  expect(logger.error.mock.calls[0]![0].err.message).toMatch(/fetch Response.*respond\(/);
});
