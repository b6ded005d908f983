import { contract } from '@tenon/core';
import { createDocument, createDocumentHandler, loadDocument } from '@tenon/openapi';
import { z } from 'zod';
// Its public form is a command, which would cost a process for each input.
import { generate } from '../../../../../packages/rest-client/src/generator/generate.js';
import { readDocument } from '../../../../../packages/rest-client/src/generator/read-document.js';
import { listen, logger, send } from '../../support/loopback.js';
import { acceptOf, fieldsOf, fileWriter } from '../common.js';
import { any, anyJson, digits, json, list, many, name, nested, opt, quoted, seq, text, words } from '../grammar.js';
import type { Target } from '../harness.js';

const members = (key: typeof name, value: typeof name) =>
  seq('{', many(quoted(key), ':', value, ','), '"z":', value, '}');
const reference = json({ $ref: quoted('#/components/', words('schemas/ schemas/ parameters/ %/'), name) });
const schema = nested(
  any(
    reference,
    json({
      type: quoted(words('string integer number boolean')),
      format: quoted(words('date-time binary int64')),
      nullable: true,
    }),
    json({ type: 'string', pattern: quoted(words('^a+$ ( \\p{L}')), description: quoted(text), default: anyJson }),
    json({ minimum: digits, exclusiveMinimum: any(digits, 'true'), multipleOf: digits }),
    json({ enum: [anyJson] }),
  ),
  (inner) =>
    any(
      json({ items: inner }),
      json({ properties: members(name, inner), required: [quoted(name)] }),
      seq('{', quoted(words('allOf oneOf anyOf prefixItems')), ':', json([inner]), '}'),
    ),
  2,
);
const content = members(words('application/json multipart/form-data text/event-stream'), json({ schema: reference }));
const operation = json({
  operationId: quoted(text),
  tags: [quoted(name)],
  parameters: [{ name: quoted(name), in: quoted(words('path query header cookie')), schema }],
  requestBody: { content },
  responses: { 200: { description: 'Fine', content } },
});
const document = json({
  openapi: quoted(words('3.0.3 3.1.0')),
  info: { title: quoted(text), version: '1' },
  servers: [{ url: quoted('/', opt('{', name, '}')), variables: { a: { default: 'b' } } }],
  paths: seq('{', quoted('/', list(any(name, seq('{', name, '}')), '/')), ':', json({ post: operation }), '}'),
  components: { schemas: members(name, schema) },
});

const yaml = seq(
  'openapi: 3.1.0\ninfo: &x {title: a, version: 1.10}\npaths: {}\ncomponents:\n  schemas:\n',
  many('    ', name, digits, ': ', opt(words('&x &y'), ' '), any(schema, words('*x *y {<<:\t*x} [*y]')), '\n'),
);

const Books = contract('books', '/a', { add: { method: 'POST', body: z.object({ id: z.int() }).meta({ id: 'a' }) } });

const YAML_LENGTH = 150_000;
const DEEP = {
  prefix: '{"openapi":"3.1.0","paths":{"/":{"post":{"requestBody":{"content":{"application/json":{"schema":',
  unit: '{"items":',
  middle: '{}',
  closer: '}',
  suffix: '}}}}}}',
};
const KEPT_YAML = [
  'openapi: 3.1.0\nx-a: &x {<<: *x}',
  { prefix: 'openapi: 3.1.0\nx-a:\n', unit: ' k§: 1\n' },
  { prefix: 'openapi: 3.1.0\nx-a: [', unit: '{a: "aaaaaaaaaaaa"}', suffix: ']', length: YAML_LENGTH },
  { prefix: 'openapi: 3.1.0\nx-a: ', unit: '{§', length: YAML_LENGTH },
];

function staticFile(file: string, grammar: Target['grammar'], kept: Target['kept']): Target {
  return {
    grammar,
    kept,
    longest: file.endsWith('yaml') ? YAML_LENGTH : undefined,
    share: 0.5,
    open() {
      const write = fileWriter(file);
      return (input) => loadDocument([Books], { file: write(input), logger });
    },
  };
}

export const TARGETS: Record<string, Target> = {
  'static JSON': staticFile('openapi.json', document, [
    DEEP,
    '{"openapi":{"toString":1}}',
    '{"paths":{"/":{"get":{"operationId":[{"toString":1}]}}}}',
  ]),
  'static YAML': staticFile('openapi.yaml', yaml, KEPT_YAML),
  'documents for the client generator': {
    grammar: any(document, document, yaml),
    longest: YAML_LENGTH,
    kept: [
      ...KEPT_YAML,
      DEEP,
      '{"openapi":"3.1.0","info":{"title":{"toString":1}}}',
      '{"openapi":"3.1.0","paths":{"/":{"get":{"tags":[[{"toString":1}]]}}}}',
    ],
    open() {
      const write = fileWriter('openapi');
      return async (input) => generate(await readDocument(write(input)), {});
    },
  },
  'Accept and format': {
    grammar: seq(opt('format=', any(words('json YAML'), name)), '\n', acceptOf('application/json text/yaml')),
    async open() {
      const url = await listen(createDocumentHandler(createDocument([Books]), { logger }));
      return (input) => {
        const [query, accept] = fieldsOf(input, 2);
        return send(url, { path: `/openapi?${query}`, headers: { accept } });
      };
    },
  },
};
