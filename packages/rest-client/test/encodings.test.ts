import { contract } from '@tenon/rest-client';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { answer, failureOf, service, TRANSPORTS } from './support.js';

const FORM = 'application/x-www-form-urlencoded';
const JSON_TYPE = 'application/json';

describe.each(TRANSPORTS)('over $name', ({ connect, createClient }) => {
  /** A client whose one endpoint is `go`. */
  const calling = (definition: object, ...others: [any?, any?]): Promise<any> =>
    connect(contract('c', '/', { go: { method: 'POST', ...definition } }), ...others);

  it('RC-79 a final slash is sent with trailingSlash, and only then', async () => {
    const { url, seen } = await service();
    const endpoints = {
      root: { method: 'GET' },
      find: { method: 'GET', path: '/{id: \\d{1,9}}' },
      off: { method: 'GET', path: '/off/', trailingSlash: false },
    } as const;
    for (const trailingSlash of [true, undefined]) {
      const client = createClient(contract('c', '/', endpoints, { trailingSlash }), { baseUrl: `${url}/v1` });
      await client.root();
      await client.find({ params: { id: 7 }, query: { a: 1 } });
      await client.off();
    }
    expect(seen.map((request) => request.url).join(' ')).toBe('/v1/ /v1/7/?a=1 /v1/off /v1 /v1/7?a=1 /v1/off');
    expect(() => createClient(contract('c', '/{a', endpoints), { baseUrl: url })).toThrow('The path "/{a"');
  });

  it.each([
    [307, 'DELETE'],
    [307, 'GET'],
    [308, 'POST'],
    [301, 'DELETE'],
  ])('RC-80 an undeclared %i after %s rejects, unless the endpoint is raw', async (status, method) => {
    const moved = answer(status, undefined, { location: '/a/' });
    const go = async (more: object) => (await calling({ method, ...more }, moved)).client.go();
    expect(await failureOf(go({}))).toMatchObject({
      code: 'TENON_CLIENT_BAD_RESPONSE',
      response: { status, headers: { location: '/a/' } },
      issues: [{ message: expect.stringContaining('trailingSlash') }],
    });
    expect(await go({ responses: { [status]: {} } })).toBeUndefined();
    expect(await go({ client: { raw: true } })).toMatchObject({ status, isExpected: false });
  });

  it('RC-80 other redirects stay the result of an endpoint without a schema', async () => {
    for (const [status, method] of [
      [301, 'GET'],
      [302, 'POST'],
      [303, 'DELETE'],
    ] as const) {
      const { client } = await calling({ method }, answer(status, '1', { location: '/a' }));
      expect(await client.go()).toBe(1);
    }
  });

  const object = { a: 1, b: 'x y', none: null };
  it.each([
    [{ style: 'form' }, 'k=1&k=2', 'a=1&b=x%20y'],
    [{ explode: false }, 'k=1,2', 'k=a,1,b,x%20y'],
    [{ style: 'pipeDelimited' }, 'k=1%7C2', 'k=a%7C1%7Cb%7Cx%20y'],
    [{ style: 'deepObject' }, 'k%5B0%5D=1&k%5B1%5D=2', 'k%5Ba%5D=1&k%5Bb%5D=x%20y'],
    [{ contentType: JSON_TYPE }, 'k=%5B1%2C2%5D', `k=${encodeURIComponent(JSON.stringify(object))}`],
    [{ contentType: JSON_TYPE, explode: true }, 'k=1&k=2', `k=${encodeURIComponent(JSON.stringify(object))}`],
  ])('RC-81 writes %j in a query and a form, whatever queryParamStyle is', async (k, ofList, ofObject) => {
    const definition = { consumes: [FORM], encoding: { query: { k }, body: { k } } };
    const { client, seen } = await calling(definition, undefined, { queryParamStyle: 'ARRAY_PAIRS' });
    for (const value of [[1, 2], object, '1|2', null]) await client.go({ query: { k: value }, body: { k: value } });
    const texts = [ofList, ofObject, 'k=1%7C2', ''];
    expect(seen.map(({ url, body }) => [url.slice(2), body])).toEqual(texts.map((text) => [text, text]));
  });

  it('RC-81 refuses an item that holds its separator, and an object without an encoding', async () => {
    const query = { spaced: { style: 'spaceDelimited' }, kept: { explode: false, allowReserved: true } };
    const encoding = { query, body: { joined: { explode: false } } };
    const { client, seen } = await calling({ consumes: ['multipart/form-data'], encoding });
    const inputs = [
      { query: { spaced: ['a b'] } },
      { query: { kept: ['a,b'] } },
      { body: { joined: ['a,b'] } },
      { query: { other: {} } },
    ];
    for (const input of inputs)
      expect(await failureOf(client.go(input))).toMatchObject({ code: 'TENON_CLIENT_BAD_ARGUMENT' });
    await client.go({ query: { spaced: ['a', 'b'] } });
    expect(seen.map(({ url }) => url)).toEqual(['/?spaced=a%20b']);
  });

  it('RC-82 allowReserved keeps what cannot end the value, and a path value stays one segment', async () => {
    const k = { allowReserved: true };
    const encoding = { params: { k, ids: { style: 'simple' } }, query: { k } };
    const { client, seen } = await calling({ path: '/{k}/{ids}', encoding });
    const text = ':/?#[]@$&+,;=%41% é';
    await client.go({ params: { k: text, ids: ['a,b', 1] }, query: { k: text } });
    expect(seen[0].url).toBe(
      '/:%2F%3F%23%5B%5D@$%26%2B,;=%41%25%20%C3%A9/a%2Cb,1?k=:/?%23%5B%5D@$%26%2B,;=%41%25%20%C3%A9',
    );
    for (const params of [
      { k: '%2e%2E', ids: 1 },
      { k: '.', ids: 1 },
      { k: 'a', ids: [] },
    ]) {
      expect(await failureOf(client.go({ params }))).toMatchObject({ code: 'TENON_CLIENT_BAD_ARGUMENT' });
    }
  });

  it("RC-83 a part has its field's contentType, unless it is a file with a type of its own", async () => {
    const body = {
      ids: { contentType: JSON_TYPE },
      scans: { contentType: 'image/*, image/png' },
      map: { style: 'deepObject' },
    };
    const { client, seen } = await calling({ consumes: ['multipart/form-data'], encoding: { body } });
    const scans = [new File(['a'], 'a', { type: 'image/gif' }), new File(['b'], 'b'), new Uint8Array([99])];
    await client.go({ body: { ids: [3, 4], scans, map: { 'a b': '&' } } });
    const parts = seen[0].body
      .split(/--tenon-.*\r\n/)
      .slice(1, -1)
      .map((part: string) => part.replace(/content-\w+: (form-data; )?/g, '').split(/(?:\r\n)+/));
    expect(parts).toEqual([
      ['name="ids"', JSON_TYPE, '[3,4]', ''],
      ['name="scans"; filename="a"', 'image/gif', 'a', ''],
      ['name="scans"; filename="b"', 'image/png', 'b', ''],
      ['name="scans"; filename="blob"', 'image/png', 'c', ''],
      ['name="map[a b]"', '&', ''],
    ]);
  });

  const gif = new Blob(['a'], { type: 'image/gif' });
  it.each([
    [{ consumes: ['image/png', 'image/gif'] }, gif, 'image/gif'],
    [{ consumes: ['image/png', 'image/*'] }, gif, 'image/gif'],
    [{ consumes: ['image/*', 'image/png'] }, new Uint8Array(1), 'image/png'],
    [{ consumes: ['text/csv; header=absent'] }, new Blob(['a'], { type: 'text/csv' }), 'text/csv; header=absent'],
    [{ consumes: ['*/*'] }, new Uint8Array(1), 'application/octet-stream'],
    [{ consumes: ['*/*'] }, 'a', JSON_TYPE],
    [{ consumes: ['text/*'] }, 'a', 'text/plain'],
    [{ consumes: ['multipart/*'] }, { a: 1 }, 'multipart/form-data'],
    [{ server: { bodyAs: 'parts' } }, { a: 1 }, 'multipart/form-data'],
  ])('RC-84 under %j, a body gets a type that fits (%#)', async (definition, body, type) => {
    const { client, seen } = await calling(definition);
    await client.go({ body });
    expect(seen[0].headers['content-type'].replace(/; boundary.*/, '')).toBe(type);
  });

  it('RC-85 bytes that the schema refuses are offered to it as text, if they are text', async () => {
    const go = async (body: Buffer, type: string) =>
      (await calling({ response: z.string().optional() }, answer(200, body, { 'content-type': type }))).client.go();
    expect(await go(Buffer.from('<é/>', 'latin1'), 'application/xml; charset=iso-8859-1')).toBe('<é/>');
    expect(await failureOf(go(Buffer.from([0xff]), 'image/png'))).toMatchObject({ code: 'TENON_CLIENT_BAD_RESPONSE' });
  });
});

it("RC-79 a nested contract has its parent's trailingSlash", async () => {
  const nested = { reviews: contract('r', '/reviews', { list: { method: 'GET' } }) };
  const { client, seen } = await TRANSPORTS[0]!.connect(
    contract('c', '/books', {}, { trailingSlash: true }),
    undefined,
    { nested } as any,
  );
  await (client as any).reviews.list();
  expect(seen[0]?.url).toBe('/books/reviews/');
});
