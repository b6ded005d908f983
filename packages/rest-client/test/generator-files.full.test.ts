import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratchFolder } from 'test-support/folders';
import { expect, it } from 'vitest';
import { expectNotes, generated, tenonClient } from './generator.js';
import { answer, service } from './support.js';

const folder = scratchFolder();

function write(files: Record<string, string | Buffer>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

it('RC-70 follows references through local files, each relative to the file that has it', async () => {
  write({
    'api/openapi.yaml': `openapi: 3.1.0
info: { $ref: info.yaml }
paths: { $ref: paths/index.yaml }
components:
  schemas: { $ref: ./schemas/index.yaml }
  parameters: { Limit: { name: limit, in: query, schema: { type: integer } } }`,
    'api/info.yaml': 'title: Depot',
    'api/paths/index.yaml': `/crates: { $ref: crates.yaml }\n/lost: { $ref: lost.yaml }`,
    'api/paths/crates.yaml': `parameters: { $ref: '#/x-shared' }
x-shared: [{ $ref: '../openapi.yaml#/components/parameters/Limit' }]
get: { $ref: operations/list.yaml }`,
    'api/paths/operations/list.yaml': `operationId: list
responses:
  200: { content: { application/json: { schema: { $ref: '../../schemas/crate%20v2.json' } } } }
  404: { content: { application/json: { schema: { $ref: '../../../common/errors.yaml#/Fault' } } } }
  409: { content: { application/json: { schema: { $ref: '../../openapi.yaml#/components/schemas/Shelf' } } } }`,
    'api/schemas/index.yaml': `Crate: { $ref: crate v2.json }\nShelf: { $ref: shelf.yaml }`,
    'api/schemas/crate v2.json': JSON.stringify({
      $id: 'https://example.com/schemas/crate',
      required: ['id'],
      properties: {
        id: { $ref: '#/$defs/Id' },
        inner: { $ref: '#' },
        shelf: { $ref: 'shelf.yaml' },
        code: { $ref: '#code' },
        label: { $ref: 'label' },
      },
      $defs: {
        Id: { type: 'integer' },
        Code: { $anchor: 'code', type: 'boolean' },
        Label: { $id: 'label', type: 'string' },
      },
    }),
    'api/schemas/shelf.yaml': Buffer.from(
      `\ufeffproperties:\r\n  id: { $ref: '#/$defs/Id' }\r\n  crates: { items: { $ref: crate v2.json } }\r\n$defs: { Id: { type: string } }`,
      'utf16le',
    ),
    'common/errors.yaml': `Fault: { required: [why], properties: { why: { $ref: '#/Reason' } } }\nReason: { enum: [gone, late] }`,
  });
  const { exports, report } = await generated(folder, 'depot', 'api/openapi.yaml');
  expect(Object.keys(exports).sort().join(' ')).toBe('Code Crate DepotApi Fault Id Id2 Label Reason Shelf');
  const { list } = exports.DepotApi.endpoints;
  expect([list.response, list.responses[409].body]).toEqual([exports.Crate, exports.Shelf]);
  const crate = { id: 1, inner: { id: 2 }, shelf: { id: 'a', crates: [{ id: 3 }] }, code: true, label: 'x' };
  expect([list.response.parse(crate), list.query.parse({ limit: 1 })]).toEqual([crate, { limit: 1 }]);
  const faults = [
    { id: 'a' },
    { inner: {} },
    { shelf: { id: 1 } },
    { shelf: { crates: [{}] } },
    { code: 1 },
    { label: 1 },
  ];
  expect(faults.filter((fault) => list.response.safeParse({ id: 1, ...fault }).success)).toEqual([]);
  expect(list.responses[404].body.safeParse({ why: 'other' }).success).toBe(false);
  expectNotes(report, [/cannot be read: it does not exist\. \/lost: paths\/lost.yaml/]);
});

it('RC-70 fetches no URL, and opens no file for a document that was downloaded', async () => {
  write({ 'item.yaml': 'get: { operationId: secret }' });
  const paths = {
    '/a': { $ref: pathToFileURL(join(folder, 'item.yaml')).href },
    '/b': { $ref: 'item.yaml' },
    '/c': { get: {} },
  };
  const { url, seen } = await service(answer(200, JSON.stringify({ openapi: '3.1.0', paths })));
  const downloaded = await tenonClient(folder, `${url}/openapi`);
  expect([downloaded.code, downloaded.stdout.includes('secret')]).toEqual([0, false]);
  expectNotes(downloaded.stderr, [/out of a downloaded document.* \/a: .* \/b: item.yaml/]);

  write({ 'remote.json': JSON.stringify({ openapi: '3.1.0', paths: { '/a': { $ref: `${url}/item.yaml` } } }) });
  expect(await tenonClient(folder, 'remote.json')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('a URL, which is not fetched'),
  });
  expect(seen.map((request) => request.url)).toEqual(['/openapi']);
});

it.each([
  ['paths: { /a: { $ref: none.yaml } }', 1, /No operation can be read. At \/a: none.yaml.* does not exist/],
  ['paths: { /a: { get: { $ref: broken.yaml } } }', 1, /At GET \/a: broken.yaml.* line 1/],
  ['paths: { $ref: blank.yaml }', 1, /holds no JSON or YAML object/],
  ['paths: { $ref: . }', 1, /no regular file/],
  ["paths: { /a: { $ref: 'ping.yaml#/b' } }", 1, /leads nowhere/],
  ['webhooks: { sold: {} }', 0, /has no operations to call/],
])('RC-71 never writes an empty contract in silence: %s', async (rest, code, reason) => {
  write({
    'empty.yaml': `openapi: 3.1.0\n${rest}`,
    'broken.yaml': 'a: [',
    'blank.yaml': '# To do\n',
    'ping.yaml': "$ref: 'ping.yaml#/b'",
  });
  expect(await tenonClient(folder, 'empty.yaml')).toMatchObject({ code, stderr: expect.stringMatching(reason) });
});
