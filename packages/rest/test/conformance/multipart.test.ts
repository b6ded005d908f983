import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { call, fakeLogger, gate, one, open, send, served, statusesOf, ways } from '../support.js';

const TYPE = 'multipart/form-data; boundary=edge';
const part = (disposition: string, content: string, ...headers: string[]) =>
  ['--edge', `Content-Disposition: form-data${disposition}`, ...headers, '', content, ''].join('\r\n');
const END = '--edge--\r\n';
const streaming = (run: (input: any) => unknown) =>
  one({ method: 'POST', path: '/parts', server: { bodyAs: 'parts' } }, run);
const listing = streaming(async ({ body }) => {
  const seen = [];
  for await (const { name, filename, type, headers, text } of body)
    seen.push([name, filename, type, headers['x-note'], await text()]);
  return seen;
});

describe.each(ways)('%s', (way, start) => {
  it('RST-28 offers the parts in order, with their names, types, headers and content', async () => {
    const url = await start({ resources: [listing] });
    const body = Buffer.concat([
      Buffer.from(`preamble\r\n${part('; name="é"', 'é')}${part('; name=empty', '')}`),
      Buffer.from(
        part('; name="a"; filename="../../etc/x.txt"', 'é', 'Content-Type: text/csv; charset=iso-8859-1', 'X-Note: n'),
        'latin1',
      ),
      Buffer.from(
        part('; name="a"; filename="C:\\Users\\世 %22.txt"', '') +
          part(`; name="a"; filename*=UTF-8''d%2F%C3%A9`, '') +
          part('; name="a"; filename=".."', '') +
          END,
      ),
    ]);
    expect((await call(url, '/parts', send(TYPE, body))).body).toEqual([
      ['é', null, 'text/plain', null, 'é'],
      ['empty', null, 'text/plain', null, ''],
      ['a', 'x.txt', 'text/csv; charset=iso-8859-1', 'n', 'é'],
      ['a', '世 ".txt', 'text/plain', null, ''],
      ['a', 'é', 'text/plain', null, ''],
      ['a', '', 'text/plain', null, ''],
    ]);
  });

  it('RST-28 collects parts into the body, as the schema says', async () => {
    const body = z.object({
      count: z.int(),
      tags: z.array(z.string()),
      meta: z.object({ a: z.int() }),
      files: z.array(z.file().max(3)),
      extra: z.file().optional(),
    });
    const describeFile = async (file: File) => [file.name, file.type, await file.text()];
    const upload = one({ method: 'POST', consumes: ['multipart/form-data'], body }, async ({ body }) => ({
      ...body,
      files: await Promise.all(body.files.map(describeFile)),
    }));
    const url = await start({ resources: [upload] });
    const form = new FormData();
    form.append('count', '2');
    form.append('tags', 'é');
    form.append('meta', new Blob(['{"a":1}'], { type: 'application/json' }));
    form.append('files', new File(['abc'], 'a/b.png', { type: 'image/png' }));
    form.append('ignored', 'x');
    const submit = async (): Promise<any> => (await fetch(url, { method: 'POST', body: form })).json();
    expect(await submit()).toEqual({ count: 2, tags: ['é'], meta: { a: 1 }, files: [['b.png', 'image/png', 'abc']] });
    form.set('count', 'two');
    form.append('files', new File(['abcd'], 'large'));
    expect((await submit()).errors.map(({ pointer }: any) => pointer)).toEqual(['/count', '/files/1']);
    const leftEmpty =
      part('; name=count', '1') + part('; name=meta', '{"a":1}') + part('; name=extra; filename=""', '') + END;
    expect((await call(url, '/', send(TYPE, leftEmpty))).body).toEqual({
      count: 1,
      tags: [],
      meta: { a: 1 },
      files: [],
    });
  });

  it('RST-28 streams a part while it is still arriving, and no faster than it is read', async () => {
    const [arrived, release] = [gate<any>(), gate()];
    const counting = one(
      { method: 'POST', server: { bodyAs: 'parts', maxBodySize: 2 ** 26 } },
      async ({ body, request }) => {
        let size = 0;
        for await (const { content } of body) {
          for await (const chunk of content) {
            arrived.open(request.socket);
            await release.opened;
            size += chunk.length;
          }
        }
        return size;
      },
    );
    const url = await start({ resources: [counting] });
    const { request, answer } = open(url, '/', { method: 'POST', headers: { 'content-type': TYPE } });
    request.write(part('; name=a', 'x'.repeat(2 ** 23)));
    const socket = await arrived.opened;
    for (let turn = 0; turn < 10; turn++) await call(url, '/');
    // http.fetch has no socket to ask, and RST-101 covers it.
    if (way !== 'http.fetch') expect(socket.bytesRead).toBeLessThan(2 ** 20);
    release.open();
    request.end(END);
    expect((await answer).body).toBe(2 ** 23);
  });

  it('RST-28 gives 400 without a boundary, for a part without a name, and for a cut body', async () => {
    const url = await start({ resources: [listing, one({ method: 'POST' }, () => 1)] });
    const whole = part('; name=a', 'text') + END;
    const broken = [
      part('', 'a') + END,
      part('; filename=a', 'a') + END,
      `--edge\r\nX-A: 1\r\n\r\na\r\n${END}`,
      `--edge\r\nX-A: 1\r\n${END}`,
      part('; name=a', '\xff') + END,
    ];
    const cuts = [0, 3, 8, 20, 52, 56, 60, whole.length - 4, whole.length - 3].map((length) => whole.slice(0, length));
    for (const path of ['/', '/parts']) {
      expect(
        await statusesOf([
          call(url, path, send(TYPE, whole)),
          call(url, path, send(TYPE, END)),
          call(url, path, send('multipart/form-data', whole)),
        ]),
      ).toEqual([200, 200, 400]);
      const bodies = [...broken, ...cuts];
      expect(await statusesOf(bodies.map((body) => call(url, path, send(TYPE, Buffer.from(body, 'latin1')))))).toEqual(
        bodies.map(() => 400),
      );
    }
  });

  it('skips a part that is not read, and refuses to read one that has gone by', async () => {
    const logger = fakeLogger();
    const late = streaming(async ({ body }) => {
      const parts = [];
      for await (const each of body) parts.push(each);
      return parts[0].text();
    });
    const url = await start({ resources: [late], logger });
    expect((await call(url, '/parts', send(TYPE, part('; name=a', '1') + part('; name=b', '2') + END))).status).toBe(
      500,
    );
    expect(logger.error.mock.calls[0]![0].err.code).toBe('TENON_REST_BODY_TAKEN');
  });
});

it('reads the same parts wherever the chunks of the body end', async () => {
  const { url } = await served({ resources: [listing] });
  const content = fc
    .array(fc.constantFrom('\r\n', '\r', '-', '--', '\r\n--edg', 'x', 'é'), { maxLength: 12 })
    .map((bits) => bits.join(''));
  await fc.assert(
    fc.asyncProperty(
      fc.array(content, { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 1, max: 40 }),
      async (contents, size) => {
        const bytes = Buffer.from(`${contents.map((text) => part('; name=a', text)).join('')}${END}epilogue`);
        const { request, answer } = open(url, '/parts', { method: 'POST', headers: { 'content-type': TYPE } });
        for (let at = 0; at < bytes.length; at += size) {
          request.write(bytes.subarray(at, at + size));
          await new Promise(setImmediate);
        }
        request.end();
        const { body } = await answer;
        expect(body.detail ?? body.map((seen: string[]) => seen[4])).toEqual(contents);
      },
    ),
    { seed: 28, numRuns: 300 },
  );
});
