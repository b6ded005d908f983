import { deflateSync, gzipSync } from 'node:zlib';
import { contract, createHandler, implement } from '@tenon/rest';
import { z } from 'zod';
import { type Call, listen, logger, send } from '../../support/loopback.js';
import { acceptOf, escapes, fieldsOf, forwarded, host, latin1, multipart, parameters } from '../common.js';
import {
  any,
  anyJson,
  bytes,
  digits,
  type Grammar,
  instant,
  json,
  list,
  many,
  mostly,
  name,
  number,
  opt,
  quoted,
  seq,
  space,
  text,
  words,
} from '../grammar.js';
import type { Target } from '../harness.js';
import { requireOwnPrototypes } from '../prototypes.js';

const Fields = z.looseObject({
  id: z.int().optional(),
  a: z.array(z.number()).optional(),
  b: z.union([z.boolean(), z.number()]).optional(),
  c: z.array(z.string()).optional(),
});
const Upload = z.looseObject({
  a: z.file().optional(),
  b: z.object({ id: z.int() }).optional(),
  c: z.array(z.string()),
});

const Things = contract('things', '/', {
  plain: { method: 'GET', path: '/plain/{a}/{b}.{c}-{id}' },
  typed: { method: 'GET', path: '/typed/{id}', params: z.object({ id: z.int() }) },
  encoded: { method: 'GET', path: '/encoded/{a}-{b}/{c: .+}', server: { encoded: true } },
  inherited: { method: 'GET', path: '/inherited/{__proto__}/{constructor}' },
  search: {
    method: 'GET',
    path: '/search',
    query: Fields.extend({ big: z.any().optional(), day: z.any().optional() }),
    commaSeparated: ['c'],
    cookies: Fields,
    produces: ['application/json', 'text/*;qs=0.5'],
    server: { types: { query: { big: 'bigint', day: 'date' } } },
  },
  add: {
    method: 'POST',
    path: '/add',
    body: Fields,
    consumes: ['application/json', 'application/x-www-form-urlencoded'],
  },
  upload: { method: 'POST', path: '/upload', body: Upload, consumes: ['multipart/form-data'] },
  raw: { method: 'POST', path: '/raw' },
});

function look(input: any) {
  const { params, query, cookies, body, baseUrl, lastEventId } = input;
  requireOwnPrototypes([params, query, cookies, body, baseUrl, lastEventId]);
  input.checkPreconditions({ etag: 'a', lastModified: new Date(1e12) });
  return 'seen';
}

function served(grammar: Grammar, callOf: (input: string) => Call, more?: Partial<Target>): Target {
  return {
    grammar,
    ...more,
    async open() {
      const handlers = Object.fromEntries(Object.keys(Things.endpoints).map((endpoint) => [endpoint, look]));
      const cors = { origins: ['https://shop.example'], headers: ['a', 'b', 'c', 'id'] };
      const options = { trustProxy: true, compression: true, compressionMinSize: 0, cors, logger };
      const url = await listen(createHandler({ resources: [implement(Things, handlers as any)], ...options }));
      return (input) => send(url, callOf(input));
    },
  };
}

/** Each line of the input is the value of one of these headers. */
const inHeaders =
  (...names: string[]) =>
  (input: string): Call => {
    const values = fieldsOf(input, names.length);
    return { path: '/search', headers: Object.fromEntries(names.map((header, index) => [header, values[index]])) };
  };

const posted = (path: string, type: string) => (body: string) => ({ path, headers: { 'content-type': type }, body });

const pair = any(
  seq(name, '=', any(digits, digits, number, escapes, 'true')),
  seq('big=', digits),
  seq('day=', instant),
  seq('c=', list(escapes, ',')),
  seq('x', many('[', name, ']'), opt('=', escapes)),
);
const segment = seq(name, escapes, mostly('', words('. .. /. /%2e%2e')));
const etags = list(any('*', seq(opt('W/'), '"', name, '"'), name), ', ');
const date = words('Sun,_06_Nov_1994_08:49:37_GMT Sunday,_06-Nov-44_08:49:37_GMT Sun_Nov__6_08:49:37_2094').map((it) =>
  String(it).replaceAll('_', ' '),
);

const compressed = (coding: string, packed: Buffer) => seq(coding, '\n', packed.toString('latin1'));

export const TARGETS: Record<string, Target> = {
  paths: served(
    any(
      seq('plain/', segment, '/', segment, '.', segment, '-', segment, opt('/')),
      seq('typed/', number),
      seq('encoded/', segment, '-', segment, many('/', segment)),
      seq('inherited/', segment, '/', segment),
    ),
    (path) => ({ path: `/${path}` }),
  ),
  'query strings': served(list(pair, '&'), (query) => ({ path: `/search?${query}` })),
  forms: served(list(pair, '&'), posted('/add', 'application/x-www-form-urlencoded')),
  'JSON bodies': served(
    json({ id: digits, a: [digits], c: [quoted(text)], x: anyJson }),
    posted('/add', 'application/json'),
  ),
  'multipart bodies': served(multipart, posted('/upload', 'multipart/form-data; boundary=edge')),
  'Content-Type and charsets': served(
    seq(
      words('text/plain application/json a/b+json application/x-www-form-urlencoded multipart/form-data'),
      opt('; charset=', any(words('utf-8 UTF-16 utf-16be latin1 "ascii"'), name)),
      opt('; boundary=', name),
      parameters,
      '\n',
      many(any(bytes, words('1 a=%e9 \xff\xfe \xef\xbb\xbf --a--'))),
    ),
    (input) => {
      const [type, body = ''] = fieldsOf(input, 2);
      return { path: '/raw', headers: { 'content-type': type }, body: latin1(body) };
    },
  ),
  'compressed bodies': served(
    any(
      compressed('gzip', gzipSync('a'.repeat(99))),
      compressed('deflate', deflateSync('abc')),
      seq(any('br', name), '\n', bytes),
    ),
    (input) => {
      const [coding, body = ''] = fieldsOf(input, 2);
      return { path: '/raw', headers: { 'content-encoding': coding }, body: latin1(body) };
    },
  ),
  Accept: served(acceptOf('application/json text/csv'), inHeaders('accept'), { kept: [{ unit: '*/*,' }] }),
  'Accept-Encoding': served(list(seq(words('gzip br identity *'), parameters), ','), inHeaders('accept-encoding'), {
    neverRefuses: true,
  }),
  cookies: served(list(seq(name, space, '=', any(digits, escapes, quoted(text))), '; '), inHeaders('cookie')),
  'Request-Timeout-Ms': served(seq(opt('-'), digits, opt('0000'), opt('.', digits)), inHeaders('request-timeout-ms')),
  preconditions: served(
    seq(opt(etags), '\n', opt(etags), '\n', opt(date), '\n', opt(date)),
    inHeaders('if-match', 'if-none-match', 'if-modified-since', 'if-unmodified-since'),
  ),
  'Host and Forwarded': served(
    seq(host, '\n', opt(forwarded), '\n', opt(list(host, ',')), '\n', opt(digits), '\n', many('/', segment)),
    inHeaders('host', 'forwarded', 'x-forwarded-host', 'x-forwarded-port', 'x-forwarded-prefix'),
    { neverRefuses: true },
  ),
  preflights: served(seq(mostly('GET', name), '\n', list(name, seq(',', space))), (input) => {
    const { path, headers } = inHeaders('access-control-request-method', 'access-control-request-headers')(input);
    return { path, method: 'OPTIONS', headers: { ...headers, origin: 'https://shop.example' } };
  }),
};
