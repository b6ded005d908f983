import { contract, parse } from '@tenon/core';
import { parseTemplate } from '@tenon/core/support';
import { createDocument } from '@tenon/openapi';
import { createHandler, implement } from '@tenon/rest';
import { createClient } from '@tenon/rest-client';
import { logger } from '../../support/loopback.js';
import { any, list, many, name, number, opt, seq, space, text, words } from '../grammar.js';
import type { Target } from '../harness.js';
import { duration, eachOf, escapes, size } from '../shared.js';

const pattern = many(words('\\d+ [a-z]{2} .* (a|b) \\} (?<n>a) \\1 \\k<n> (?<tenon1>a) ['));
const variable = seq('{', space, name, opt(words('1 2 .x -y')), space, opt(':', space, pattern), '}');
const template = many(words('/ / //'), any(escapes, variable, seq(text, variable, opt('.', variable))));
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
};
