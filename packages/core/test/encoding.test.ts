import { contract } from '@tenon/core';
import { endpointOf } from '@tenon/core/support';
import { expect, it } from 'vitest';

it('CORE-70 a path ends in a slash only with trailingSlash, which an endpoint inherits and may replace', () => {
  const endpoints = {
    bare: { method: 'GET' },
    written: { method: 'GET', path: '/{id: \\d+}//' },
    off: { method: 'GET', path: '/off/', trailingSlash: false },
  } as const;
  const routesOf = (path: string, options = {}) =>
    Object.keys(endpoints).map((name) => endpointOf(contract('c', path, endpoints, options), name).route);
  expect(routesOf('/a/')).toEqual(['/a', '/a/{id}', '/a/off']);
  expect(routesOf('/a', { trailingSlash: true })).toEqual(['/a/', '/a/{id}/', '/a/off']);
  expect(routesOf('/', { trailingSlash: true })).toEqual(['/', '/{id}/', '/off']);
});

it.each([
  [{ headers: {} }, '"headers"'],
  [{ query: { a: { stile: 'form' } } }, '"stile"'],
  [{ query: { a: { style: 'matrix' } } }, 'form, spaceDelimited, pipeDelimited, deepObject'],
  [{ params: { a: { style: 'form' } } }, 'styles simple'],
  [{ params: { a: { explode: true } } }, '"explode"'],
  [{ body: { a: { style: 'form', contentType: 'text/plain' } } }, 'either a contentType or'],
])('CORE-71 refuses the encoding %j', (encoding: any, reason) => {
  expect(() => endpointOf(contract('c', '/', { a: { method: 'GET', encoding } }), 'a')).toThrow(
    expect.objectContaining({ code: 'TENON_BAD_ENDPOINT', message: expect.stringContaining(reason) }),
  );
});
