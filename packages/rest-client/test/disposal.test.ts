import { createClient } from '@tenon/rest-client';
import { createClient as createFetchClient } from '@tenon/rest-client/fetch';
import { expect, it } from 'vitest';
import { service, Things } from './support.js';

it.each([
  ['undici', (baseUrl: string) => createClient(Things, { baseUrl })],
  ['fetch', (baseUrl: string) => createFetchClient(Things, { baseUrl })],
])('RC-112 await using closes a client over %s, whose names stay those of the endpoints', async (_, create) => {
  const made = create((await service()).url);
  {
    await using client = made;
    await client.get();
  }
  await expect(made.get()).rejects.toMatchObject({ code: 'TENON_CLIENT_CLOSED' });
  expect(Object.keys(made)).toEqual([...Object.keys(Things.endpoints), 'close']);
});
