import { createDocument } from '@tenon/openapi';
import { createClient } from '@tenon/rest-client';
import { scratchFolder } from 'test-support/folders';
import { expect, it, onTestFinished } from 'vitest';
import { generated } from '../../../../packages/rest-client/test/generator.js';
import { emma, startShop } from './shop.js';

const folder = scratchFolder();

const usage = `import type { Client } from '@tenon/rest-client';
import type { Book, ShopApi } from './shop.js';

export async function use(client: Client<typeof ShopApi>) {
  const book: Book = await client.find({ params: { id: 1 } });
  const inner: string | undefined = (await client.shelves()).shelves[0]?.shelves[0]?.name;
  for await (const event of client.watch()) event.format satisfies 'paper' | 'audio';
  await client.upload({ body: { caption: 'a', cover: new File([], 'a') } });
  // @ts-expect-error: the id is a number.
  await client.find({ params: { id: '1' } });
  // @ts-expect-error: the format is missing.
  await client.add({ body: { title: 'a' } });
  // @ts-expect-error: a misspelt member.
  return [inner, book.titel];
}
`;

it('RC-49 a contract made from the document of a running server calls that server, with types', async () => {
  const { url, token, document } = await startShop();
  const { exports, report } = await generated(folder, 'shop', `${url}/openapi`, usage);
  expect(report).toContain('Wrote ShopApi (8 endpoints, 4 schemas) to shop.ts.');
  const client: any = createClient(exports.ShopApi, { baseUrl: url });
  onTestFinished(() => client.close());

  expect(await client.find({ params: { id: 1 } })).toEqual(emma);
  await expect(client.find({ params: { id: 9 } })).rejects.toMatchObject({ response: { status: 404 } });
  const body = { title: 'Sanditon', format: 'audio', published: null };
  expect(await client.add({ body, headers: { authorization: `Bearer ${token}` } })).toEqual({ id: 2, ...body });
  const query = { tag: ['a,b', 'c'], ids: [3, 4] };
  expect(await client.search({ query, headers: { 'x-shop': 'main' }, cookies: { visit: '7' } })).toEqual({
    seen: { ...query, size: 20, shop: 'main', visit: '7' },
  });
  expect(await client.remove({ params: { id: 1 } })).toBeUndefined();
  expect(await client.rate({ body: { stars: 4, words: 'a & b' } })).toBe('5 a & b');
  expect(await client.upload({ body: { caption: 'Front', cover: new File(['art'], 'a.png') } })).toBe(
    'Front a.png art',
  );
  expect(await client.shelves()).toEqual({ name: 'top', shelves: [{ name: 'inner', shelves: [] }] });
  const events = [];
  for await (const event of client.watch()) events.push(event);
  expect(events).toEqual([emma]);

  const [first, second] = [await document(), createDocument([exports.ShopApi])];
  expect(second.paths['/books']?.get?.parameters).toEqual(first.paths['/books'].get.parameters);
  expect(Object.keys(second.paths)).toEqual(Object.keys(first.paths));
});
