import { contract } from '@tenon/core';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { fakeLogger, valid } from './support.js';

const ids = z.array(z.int());
const map = z.record(z.string(), z.string());

it('OAS-58 a path ends in a slash only with trailingSlash', async () => {
  const endpoints = {
    a: { method: 'GET', path: '/a/' },
    b: { method: 'GET', path: '/b', trailingSlash: true },
  } as const;
  expect(Object.keys((await valid([contract('c', '/', endpoints)])).paths)).toEqual(['/a', '/b/']);
});

it("OAS-59 a parameter's encoding is its style or its content, and a style that only describes is warned of", async () => {
  const logger = fakeLogger();
  const get = {
    method: 'GET',
    params: z.object({ ids }),
    query: z.object({
      filter: map,
      piped: ids,
      where: map,
      next: z.string(),
      idle: ids.meta({ style: 'spaceDelimited' }),
    }),
    encoding: {
      params: { ids: { style: 'simple' } },
      query: {
        filter: { style: 'deepObject' },
        piped: { style: 'pipeDelimited' },
        where: { contentType: 'application/json' },
        next: { allowReserved: true },
      },
    },
  } as const;
  const { paths } = await valid([contract('c', '/{ids}', { get })], { logger });
  expect(paths['/{ids}'].get.parameters.map(({ schema, required, in: _, ...others }: any) => others)).toEqual([
    { name: 'ids', style: 'simple' },
    { name: 'filter', style: 'deepObject', explode: true },
    { name: 'piped', style: 'pipeDelimited' },
    { name: 'where', content: { 'application/json': { schema: expect.objectContaining({ type: 'object' }) } } },
    { name: 'next', allowReserved: true },
    { name: 'idle', style: 'spaceDelimited' },
  ]);
  expect(logger.warn.mock.calls).toEqual([
    [{ endpoint: 'c.get', parameter: 'idle' }, expect.stringContaining('"encoding"')],
  ]);
});

it("OAS-60 a form shows its fields' encodings, and an endpoint that reads parts consumes multipart", async () => {
  const encoding = {
    body: {
      ids: { contentType: 'application/json' },
      filter: { style: 'deepObject' },
      each: { contentType: 'application/json', explode: true },
    },
  } as const;
  const body = z.object({ ids, filter: map, each: z.array(map), scan: z.file().mime('image/png') });
  const { paths } = await valid([
    contract('c', '/', {
      add: { method: 'POST', consumes: ['multipart/form-data', 'application/x-www-form-urlencoded'], body, encoding },
      typed: { method: 'PUT', body: z.object({ scan: z.file() }), server: { bodyAs: 'parts' } },
      untyped: { method: 'PATCH', server: { bodyAs: 'parts' } },
    } as any),
  ]);
  const { post, put, patch } = paths['/'];
  const common = { ids: { contentType: 'application/json' }, filter: { style: 'deepObject', explode: true } };
  const encodings = Object.values<any>(post.requestBody.content).map((media) => media.encoding);
  expect(encodings).toEqual([{ ...common, scan: { contentType: 'image/png' } }, common]);
  for (const { requestBody } of [put, patch]) expect(Object.keys(requestBody.content)).toEqual(['multipart/form-data']);
});
