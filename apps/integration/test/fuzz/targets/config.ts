import { dirname } from 'node:path';
import { type Config, type ConfigOptions, loadConfig, memorySource, types } from '@tenon/config';
import { consulSource } from '@tenon/config/consul';
import { etcdSource } from '@tenon/config/etcd';
import { z } from 'zod';
import { listen, logger } from '../../support/loopback.js';
import { duration, eachOf, fileWriter, latin1, size, urlWith } from '../common.js';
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
  nested,
  number,
  opt,
  quoted,
  seq,
  space,
  text,
  words,
} from '../grammar.js';
import type { Target } from '../harness.js';

const load = (options: ConfigOptions) => loadConfig({ defaultSources: false, logger, ...options });
const over = (values: Record<string, string>, profile?: string) => load({ sources: [memorySource(values)], profile });

const lineEnd = mostly('\n', any('\r\n', '\r'));
const key = seq(name, many(any(seq('.', name), seq('[', digits, ']'), seq('."', name, '.', name, '"'))));

const propertyText = many(any(text, words('\\t \\\\ \\u00e9 \\= \\:'), mostly(seq('\\', lineEnd, space), '\\u12')));
const properties = many(
  space,
  any(seq(key, space, any('=', ':', ' '), space, propertyText), seq(words('# !'), text), ''),
  lineEnd,
);

const inQuotes = (quote: string) => seq(quote, many(any(text, lineEnd, words('\\n \\" # \\\\'))), quote);
const dotenv = many(
  any(
    seq(
      opt('export '),
      list(name, words('_ __ _0_')),
      space,
      '=',
      space,
      any(text, ...[...'"\'`'].map(inQuotes)),
      opt(' #', text),
    ),
    seq(space, opt('#', text)),
  ),
  lineEnd,
);

const scalar = mostly(any(name, number, quoted(text), words("~ 'it''s' {} []")), words('*x *y !!binary !x @a'));
const flow = nested(scalar, (inner) =>
  seq(opt(words('&x &y'), ' '), any(seq('[', list(inner, ', '), ']'), seq('{', name, ': ', inner, '}'))),
);
const block = (indent: string): Grammar =>
  many(
    indent,
    mostly(seq(key, digits), words('<< ? "a.b"')),
    ':',
    any(
      seq(' ', flow, opt(' #', name), '\n'),
      seq('\n', many(indent, '- ', flow, '\n')),
      seq(' ', words('| > |-'), '\n', many(indent, '  ', name, '\n')),
      indent.length < 4 ? seq(opt(' &x'), '\n', block(`${indent}  `)) : '\n',
    ),
  );

function file(fileName: string, grammar: Grammar, encode: (input: string) => Buffer = Buffer.from): Target {
  return {
    grammar,
    open() {
      const write = fileWriter(fileName);
      const sources = [memorySource({ 'smallrye.config.locations': fileName })];
      return async (input) => (await load({ cwd: dirname(write(encode(input))), sources })).keys();
    },
  };
}

const expression = nested(any(name, words('$${ \\${ : } $')), (inner) =>
  any(
    seq('${', any(name, inner), opt(':', many(inner)), '}'),
    seq(inner, inner),
    mostly(
      inner,
      seq('${', words('aes-gcm-nopadding other'), '::', opt('DAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA'), name, '}'),
    ),
  ),
);

const TYPES = [
  ...[types.boolean, types.int, types.bigint, types.number, types.duration, types.size, types.url, types.instant],
  ...[types.char, types.oneOf('a', 'b'), types.list(types.int), types.set(types.duration)],
  z.array(z.union([z.int(), z.boolean()])),
];

const Member = z.object({ a: z.string().optional(), b: z.array(z.string()).optional() });
const Section = z.object({
  a: z.record(z.string(), Member).optional(),
  b: z.array(Member).optional(),
  c: Member.optional(),
});

function readStructures(config: Config) {
  const maps = [types.map(types.string), types.map(types.list(types.string)), types.list(types.map(types.string))];
  return [config.keys(), config.section('a', Section), ...maps.map((type) => config.getOptional<unknown>('a', type))];
}

const pairsOf = (input: string) => Object.fromEntries(input.split('\n').map((line) => [line, 'x']));
const base64 = quoted(words('YXBwL2E= YXBwL19fcHJvdG9fXw== YXBwLw== /w== *'));

/** A server that gives the input as its first answer, and holds every request for changes. */
function remote(source: typeof etcdSource, grammar: Grammar, kept: string[]): Target {
  return {
    grammar,
    kept,
    share: 0.5,
    async open() {
      let answer: string | undefined;
      const url = await listen((request, response) => {
        if (/watch|index=/.test(request.url!)) return;
        response.setHeader('x-consul-index', 1).end(answer);
        // So that a page which promises more is not given for ever.
        answer = undefined;
      });
      return async (input) => {
        answer = input;
        const config = await load({ sources: [source({ url, prefix: 'app', timeout: 100_000 })] });
        await config.close();
        return config.keys();
      };
    },
  };
}

export const TARGETS: Record<string, Target> = {
  properties: file('a.properties', properties),
  '.env': file('.env', dotenv),
  YAML: {
    ...file('a.yaml', list(block(''), '---\n')),
    kept: [
      {
        prefix: 'a:\n- [[',
        unit: '["prototype§ é1", [], "é", ~], &y {hasOwnProperty: " 1"}, ["hasOwnProperty"]',
        suffix: ']]',
      },
      { prefix: "a: '", unit: "''", suffix: "'", length: 16_000_000 },
      { prefix: 'a: "', unit: 'v', suffix: '"', length: 16_000_000 },
    ],
  },
  encodings: file(
    'a.properties',
    seq(opt(words('\xff\xfe \xfe\xff \xef\xbb\xbf')), many(any(bytes, 'a=b\n', 'a\0=\0', '\x80\x9f'))),
    latin1,
  ),
  expressions: {
    grammar: list(expression, '\n'),
    open: () => async (input) => {
      const [a = '', b = 'b', c = '${b}${b}'] = input.split('\n', 3);
      const config = await over({ a, b, c, 'smallrye.config.secret-handler.aes-gcm-nopadding.encryption-key': 'k' });
      return [config.explain('a'), config.get('a')];
    },
  },
  converters: {
    grammar: any(number, duration, size, instant, urlWith('https'), list(any(digits, 'true', '\\,', '\\\\'), ',')),
    open: () => async (value) => {
      const config = await over({ value });
      return eachOf(TYPES.map((type) => () => config.get<unknown>('value', type)));
    },
  },
  'passwords in URLs': {
    grammar: list(urlWith(name), ' '),
    neverRefuses: true,
    open: () => async (value) => (await over({ value })).explain('value'),
  },
  'keys of sections, maps and lists': {
    grammar: many(
      mostly('', seq('%', list(words('dev test'), ','), '.')),
      'a',
      any(seq('.', key), seq('.b[', digits, '].', key), seq('.a.', key), seq('[', digits, '].', name)),
      '\n',
    ),
    kept: [
      { prefix: 'a.a.', unit: 'v', suffix: '\na[0].a' },
      ...['a.b[§].a\n', 'a.a.k§.b\n', 'a.a.k§.x\n'].map((unit) => ({ unit, length: 500_000 })),
    ],
    neverRefuses: true,
    open: () => async (input) => readStructures(await over(pairsOf(input), 'dev')),
  },
  'names of variables and arguments': {
    grammar: many(
      opt('_DEV_'),
      'A',
      many(any(words('_A _B _C __ ___PROTO__'), seq('_', digits, '_'), seq('__', name, '_'))),
      '\n',
    ),
    neverRefuses: true,
    open: () => async (input) => {
      const argv = input.split('\n').map((line) => `-D${line}`);
      return readStructures(await load({ defaultSources: true, env: pairsOf(input), argv, profile: 'dev' }));
    },
  },
  profiles: {
    grammar: list(any(name, text), ','),
    kept: [{ unit: 'a,', middle: 'b,', closer: 'c,' }, { unit: 'p§,' }],
    neverRefuses: true,
    open: () => async (input) => (await over({ '%a.smallrye.config.profile.parent': 'b,a' }, input)).profiles,
  },
  'answers of Consul': remote(consulSource, json([{ Key: quoted('app/', key), Value: any(base64, 'null') }]), [
    '[null]',
    '[{"Key":1}]',
  ]),
  'answers of etcd': remote(
    etcdSource,
    json({ header: { revision: mostly(quoted(digits), anyJson) }, kvs: [{ key: base64, value: base64 }] }),
    ['{"header":{"revision":"4"},"kvs":-1}', '{"header":{"revision":"4"},"kvs":[{"key":[{"toString":1}]}]}'],
  ),
};
