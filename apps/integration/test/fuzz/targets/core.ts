import { contract, parse } from '@tenon/core';
import { expressRouteOf, parseTemplate, trackExpressRoute } from '@tenon/core/support';
import { createDocument } from '@tenon/openapi';
import { createHandler, implement } from '@tenon/rest';
import { createClient } from '@tenon/rest-client';
import express from 'express';
import { listen, logger, send } from '../../support/loopback.js';
import { duration, eachOf, escapes, size } from '../common.js';
import { any, list, many, name, number, opt, seq, space, text, words } from '../grammar.js';
import type { Target } from '../harness.js';

const pattern = many(words('\\d+ [a-z]{2} .* (a|b) \\} (?<n>a) \\1 \\k<n> (?<tenon1>a) ['));
const variable = seq('{', space, name, opt(words('1 2 .x -y')), space, opt(':', space, pattern), '}');
const template = many(words('/ / //'), any(escapes, variable, seq(text, variable, opt('.', variable))));
const segment = any(escapes, words('s items {shop} %7Bitem%7D $& :a'));
const contractAt = (path: string) => contract('things', '/', { find: { method: 'GET', path } });

export const TARGETS: Record<string, Target> = {
  durations: { grammar: seq(space, duration, space), open: () => parse.duration },
  sizes: { grammar: seq(space, size, space), open: () => parse.size },
  'numbers and booleans': {
    grammar: seq(space, any(number, words('true NO on')), space),
    open: () => (input) => eachOf([parse.int, parse.number, parse.boolean].map((read) => () => read(input))),
  },
  lists: { grammar: list(text, ','), open: () => parse.list, neverRefuses: true },
  'path templates': { grammar: template, open: () => parseTemplate },
  'path templates in a server': {
    grammar: template,
    kept: [
      '/{id: \\k<n>}',
      '/{a: (?<n>a)}/{b: (?<n>b)}',
      '/\ud800',
      { prefix: '/{a: .+}', unit: '/{v§}' },
      { unit: '/{v§}' },
    ],
    open: () => (path) => createHandler({ resources: [implement(contractAt(path), { find: () => 1 })], logger }),
  },
  'path templates in a client': {
    grammar: template,
    kept: ['/\ud800', { unit: '/{v§}' }],
    open: () => (path) => createClient(contractAt(path), { baseUrl: 'http://127.0.0.1:1' }).close(),
  },
  'path templates in a document': {
    grammar: template,
    kept: [{ unit: '/{v§}' }],
    open: () => (path) => createDocument([contractAt(path)], { logger }),
  },
  'routes below Express mounts': {
    grammar: seq('/shops/', segment, words('/items /ITEMS /files /v1'), many('/', segment)),
    kept: [{ prefix: '/shops/a/files', unit: '/a' }],
    neverRefuses: true,
    async open() {
      const items = express.Router().get('/{*rest}', (request, response) => response.send(expressRouteOf(request)));
      // Mounts with no written template have their values taken out of the URL instead.
      const shops = express.Router().use(['/items/:item', '/files/*file', /\/v(\d+)/], items);
      const server = express()
        .use('/shops/:shop', shops)
        .use((_request: unknown, response: express.Response) => response.end())
        .use((error: unknown, _request: unknown, response: express.Response, next: express.NextFunction) =>
          error instanceof URIError ? response.end() : next(error),
        );
      const url = await listen((request, response) => {
        trackExpressRoute(request);
        server(request, response);
      });
      return (path) => send(url, { path: `/${path.replace(/^\//, '')}` });
    },
  },
};
