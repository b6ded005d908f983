import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '@tenon/rest-client';
import { scratchFolder } from 'test-support/folders';
import { expect, it, onTestFinished, vi } from 'vitest';
import { expectNotes, generated, ref, tenonClient } from './generator.js';
import { listen } from './support.js';

const folder = scratchFolder();

const json = (schema: object) => ({ description: 'OK', content: { 'application/json': { schema } } });
const [string, integer] = [{ type: 'string' }, { type: 'integer' }];

/** A document whose one operation uses all the schemas. */
const using = (openapi: string, schemas: object) => ({
  openapi,
  paths: { '/': { get: { responses: { 200: json({ anyOf: Object.keys(schemas).map(ref) }) } } } },
  components: { schemas },
});

type Cases = Record<string, [schema: object, accepted: unknown[], refused: unknown[]]>;

async function expectCases(name: string, version: string, cases: Cases) {
  const schemas = Object.fromEntries(Object.entries(cases).map(([key, [schema]]) => [key, schema]));
  const { exports, report } = await generated(folder, name, using(version, schemas));
  for (const [key, [, accepted, refused]] of Object.entries(cases)) {
    for (const value of accepted) expect([key, exports[key].safeParse(value).data]).toEqual([key, value]);
    for (const value of refused)
      expect([key, value, exports[key].safeParse(value).success]).toEqual([key, value, false]);
  }
  return report;
}

it('RC-49 the schemas of OpenAPI 3.0 accept and refuse what the document says, and lose no member', async () => {
  const kind = (name: string) => ({ required: ['kind'], properties: { kind: { enum: [name] } } });
  const report = await expectCases('older', '3.0.3', {
    Text: [{ ...string, minLength: 2, maxLength: 3, pattern: '^a' }, ['ab', 'abc'], ['a', 'abcd', 'ba', null]],
    Letters: [{ ...string, pattern: '^\\p{L}+$' }, ['é'], ['1']],
    Moment: [{ ...string, format: 'date-time' }, ['2024-01-31T12:00:00+01:00', '2024-01-31T12:00:00'], ['noon']],
    Count: [{ ...integer, minimum: 0, exclusiveMinimum: true, maximum: 4, multipleOf: 2 }, [2, 4], [0, 3, 6, 2.5]],
    Maybe: [{ ...string, enum: ['a', 'b'], nullable: true }, ['a', null], ['c']],
    MaybeText: [{ allOf: [ref('Text')], nullable: true }, ['ab', null], ['a']],
    List: [{ type: 'array', items: { oneOf: [string, integer] }, minItems: 1, maxItems: 2 }, [['a', 1]], [[], [true]]],
    Scores: [{ type: 'object', additionalProperties: ref('Scores') }, [{ a: { b: {} } }], [{ a: 1 }]],
    Mixed: [{ properties: { a: string }, additionalProperties: integer }, [{ a: 'a', b: 1 }], [{ b: 'b' }]],
    Either: [{ anyOf: [{ properties: { a: string } }, { properties: { b: string } }] }, [{ b: 'kept' }], [1]],
    Demanding: [{ allOf: [ref('Mixed'), { required: ['a'] }] }, [{ a: 'a' }], [{}]],
    Pet: [
      { required: ['name'], properties: { name: string, friend: ref('Pet') }, oneOf: [ref('Cat'), ref('Dog')] },
      [{ name: 'a', kind: 'cat', friend: { name: 'b', kind: 'dog' } }],
      [
        { name: 'a', kind: 'eel' },
        { name: 'a', kind: 'cat', friend: {} },
      ],
    ],
    Cat: [
      { allOf: [ref('Pet'), kind('cat')] },
      [{ name: 'a', kind: 'cat' }],
      [{ kind: 'cat' }, { name: 'a', kind: 'dog' }],
    ],
    Dog: [{ allOf: [ref('Pet'), kind('dog')] }, [{ name: 'a', kind: 'dog' }], [{ name: 1, kind: 'dog' }]],
  });
  expect(report).not.toContain('Not expressed');
});

it('RC-49 the schemas of OpenAPI 3.1 accept and refuse what the document says', async () => {
  await expectCases('newer', '3.1.0', {
    Several: [{ type: ['string', 'integer', 'null'], exclusiveMaximum: 3 }, ['a', 2, null], [3, true]],
    Fixed: [{ const: -1 }, [-1], [1]],
    Values: [{ enum: [1, 'a', true, null] }, [1, 'a', true, null], ['1']],
    Pair: [{ prefixItems: [string, integer], items: false, minItems: 2 }, [['a', 1]], [['a'], ['a', 1, 2]]],
    Holder: [{ properties: { a: true, b: false, c: string } }, [{ a: [1] }], [{ b: 1 }]],
    Inner: [{ $ref: '#/components/schemas/Holder/properties/c', maxLength: 1 }, ['a'], [1, 'ab']],
    Loop: [{ anyOf: [ref('Loop'), string] }, ['a', 1], []],
    Ping: [{ allOf: [ref('Pong'), { properties: { a: string } }] }, [{ a: 'a' }], [{ a: 1 }]],
    Pong: [{ allOf: [ref('Ping')] }, [{ a: 'a' }], [{ a: 1 }]],
    Inherited: [{ properties: { valueOf: string, a: string } }, [{ valueOf: 'a' }, {}], [{ a: 1 }]],
  });
});

it("RC-49 the document's text stays text: names, descriptions, patterns and enum values", async () => {
  const text = "a'\"`\\ ${1} */ // \n\r\u2028\u0000Pet\u0000 \u001b[2J\u202e\ud800 é😀 '); throw 1; (' $& z.object(";
  const pattern = "^'/\\\\\n$";
  const schemas = {
    [text]: {
      description: text,
      default: JSON.parse('{"__proto__":1}'),
      properties: { [text]: { enum: [text, '__proto__'], format: text }, p: { pattern }, u: { uniqueItems: true } },
    },
    RegExp: { const: text },
    'reg-exp': integer,
    2024: integer,
  };
  const refs = Object.keys(schemas).map((name) => ref(name.replaceAll('/', '~1')));
  const parameters = [{ name: text, in: 'query', description: text, schema: string }];
  const responses = { 200: json({ anyOf: refs }), 404: { description: text } };
  const { exports, report } = await generated(folder, 'text', {
    openapi: '3.1.0',
    info: { title: text },
    servers: [{ url: text }],
    paths: {
      "/it's/{a b}": {
        get: { operationId: text, summary: text, description: text, tags: [text], parameters, responses },
      },
      '/': { get: { operationId: 'close' }, put: { operationId: '__proto__' }, post: { operationId: 'then' } },
    },
    components: { schemas },
  });
  const [endpoint] = Object.values<any>(exports.TextApi.endpoints);
  expect(endpoint).toMatchObject({ path: "/it's/{aB}", summary: text, description: text, tags: [text] });
  expect([endpoint.responses[404].description, endpoint.query.shape[text].unwrap().description]).toEqual([text, text]);
  const odd = Object.values<any>(exports).find((one) => one.meta?.()?.id === text);
  expect([odd.description, Object.keys(odd.meta().default), exports.servers]).toEqual([text, ['__proto__'], [text]]);
  const verdicts = [{ [text]: text }, { [text]: '__proto__' }, { p: "'/\\\n" }, { [text]: 'a' }, { p: 'a' }];
  expect(verdicts.map((value) => odd.safeParse(value).success)).toEqual([true, true, true, false, false]);
  expect([exports.RegExp2.parse(text), exports.RegExp3.parse(1), exports.Schema2024.parse(1)]).toEqual([text, 1, 1]);

  const client = createClient(exports.TextApi, { baseUrl: 'http://127.0.0.1' });
  expect(Object.keys(client)).toEqual(expect.arrayContaining(['close2', 'proto', 'then2']));
  await client.close();
  expect((report + readFileSync(join(folder, 'text.ts'), 'utf8')).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

it('RC-49 what a contract cannot express is listed with its place', async () => {
  writeFileSync(
    join(folder, 'lossy.yaml'),
    `openapi: 3.0.3
security: [{ key: [] }]
webhooks: { sold: {} }
components: { schemas: { Spare: {} } }
paths:
  /a?b: { get: {} }
  /items/:
    parameters: [{ name: page, in: query, schema: { type: string } }]
    post:
      servers: [{ url: /other }]
      callbacks: { done: {} }
      parameters:
        - { name: page, in: query, required: true, schema: { type: integer, format: int64 } }
        - { name: ids, in: query, style: pipeDelimited, schema: { type: array } }
        - { name: range, in: query, style: deepObject, schema: { properties: { from: { type: integer } } } }
        - $ref: 'shared.yaml#/Size'
      requestBody:
        content:
          application/xml: {}
          application/json:
            schema:
              required: [id]
              properties:
                id: { type: string, readOnly: true }
                code: { type: string, pattern: '\\Aa++' }
                set: { type: array, uniqueItems: true, not: { maxItems: 0 } }
                gone: { $ref: '#/components/schemas/Gone' }
      responses:
        201: { headers: { Location: {} }, content: { application/xml: { schema: { type: object } } } }
        default: { description: Else }
`,
  );
  const { exports, report } = await generated(folder, 'lossy', 'lossy.yaml');
  expectNotes(report, [
    /credentials.* key/,
    /Webhooks.* sold/,
    /left out.* GET \/a\?b/,
    /servers of its own/,
    /Callbacks/,
    /no export.* Spare/,
    /int64.*: page/,
    /another file.*shared.yaml#\/Size/,
    /one media type.*body: application\/xml/,
    /only one way.*body\.id/,
    /pattern.*body\.code/,
    /"uniqueItems".*body\.set/,
    /"not".*body\.set/,
    /leads nowhere.*body\.gone/,
    /headers of a response.* 201/,
    /no reader or writer.* 201: application\/xml/,
    /no default.* default/,
  ]);
  const { postItems, ...others } = exports.LossyApi.endpoints;
  expect([postItems.status, postItems.produces, others]).toEqual([201, ['application/xml'], {}]);
  const query = { page: 1, ids: '1|2', 'range[from]': 3 };
  expect([postItems.query.parse(query), postItems.query.safeParse({}).success]).toEqual([query, false]);
});

const SMALL = `openapi: 3.1.0\ninfo: { title: Café orders }\npaths:\n  /a: { get: { tags: [a] } }\n  /b: { get: { tags: [b] } }\n`;

it('writes to standard output by default, reads UTF-16, and keeps to the tags asked for', async () => {
  writeFileSync(join(folder, 'small.yaml'), Buffer.from(`\ufeff${SMALL.replaceAll('\n', '\r\n')}`, 'utf16le'));
  const { code, stdout } = await tenonClient(folder, 'small.yaml', '--tag', 'b');
  expect([code, stdout]).toEqual([0, expect.stringContaining("export const CafeOrdersApi = contract('cafe-orders'")]);
  expect([stdout.includes('getA'), stdout.includes('getB')]).toEqual([false, true]);
  expect(await tenonClient(folder, 'small.yaml', '-t', 'c')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('The tags are: a, b'),
  });
});

it("prints only the contract, whatever the environment's LOG_STREAM and LOG_TOKENS", async () => {
  writeFileSync(join(folder, 'quiet.yaml'), SMALL);
  for (const name of ['LOG_STREAM', 'LOG_TOKENS']) vi.stubEnv(name, 'stdout');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect((await tenonClient(folder, 'quiet.yaml')).stdout).toMatch(/^\/\/ Written by tenon-client/);
});

it('writes over its own output, and over no other file', async () => {
  writeFileSync(join(folder, 'own.yaml'), SMALL);
  for (const _ of [1, 2]) expect((await tenonClient(folder, 'own.yaml', '-o', 'new/own.ts')).code).toBe(0);
  expect((await tenonClient(folder, 'own.yaml', '-o', 'own.yaml')).code).toBe(1);
  expect(readFileSync(join(folder, 'own.yaml'), 'utf8')).toBe(SMALL);
});

it.each([
  ['swagger: "2.0"', 'has version 2.0'],
  ['openapi: 3.3.0', 'has version 3.3.0'],
  ['<html></html>', 'is no OpenAPI document'],
  ['openapi: 3.1.0\npaths: [', 'line 2'],
  ['{ "openapi": "3.1.0", // note\n "paths": {} }', 'JSON'],
  [undefined, 'ENOENT'],
])('refuses the document %j, and says why', async (content, reason) => {
  if (content) writeFileSync(join(folder, 'bad.yaml'), content);
  const { code, stdout, stderr } = await tenonClient(folder, content ? 'bad.yaml' : 'none.yaml');
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(new RegExp(`^tenon-client: .*${reason}.*\\(TENON_CLIENT_BAD_DOCUMENT\\)\n$`));
});

it('reports a URL that fails without its secrets, and wrong arguments with code 2', async () => {
  const { url } = await listen((request, response) =>
    request.url === '/openapi' ? response.end(JSON.stringify(using('3.1.0', {}))) : response.writeHead(404).end(),
  );
  const missing = await tenonClient(folder, `${url}/none?key=secret`);
  const withLogin = await tenonClient(folder, `${url.replace('//', '//user:secret@')}/openapi`);
  expect([missing.code, withLogin.code, missing.stderr]).toEqual([1, 1, expect.stringContaining('answered 404')]);
  expect(missing.stderr + withLogin.stderr).not.toContain('secret');
  expect([(await tenonClient(folder)).code, (await tenonClient(folder, 'a', '--force')).code]).toEqual([2, 2]);
});
