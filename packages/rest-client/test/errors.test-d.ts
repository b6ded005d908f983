import { type Client, contract, createClient, isClientError, isDeclaredError } from '@tenon/rest-client/fetch';
import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';

const Missing = z.object({ id: z.int(), tried: z.int().default(1) });
const Books = contract('books', '/books', {
  find: { method: 'GET', responses: { 202: {}, 404: { body: Missing }, 409: {}, '410': { body: z.string() } } },
  download: { method: 'GET', client: { stream: true } },
});
const { find, download } = Books.endpoints;
declare const error: unknown;

it('RC-61 a declared error body has its type, and another status does not compile', () => {
  if (isDeclaredError(error, find, 404)) {
    expectTypeOf(error.body).toEqualTypeOf<{ id: number; tried: number }>();
    expectTypeOf(error.response.status).toEqualTypeOf<404>();
  }
  if (isDeclaredError(error, find, 409)) expectTypeOf(error.body).toBeUndefined();
  if (isDeclaredError(error, find, 410)) expectTypeOf(error.body).toBeString();
  // @ts-expect-error it is not declared
  isDeclaredError(error, find, 400);
  // @ts-expect-error it is no error
  isDeclaredError(error, find, 202);
  // @ts-expect-error it declares none
  isDeclaredError(error, download, 404);
});

it('RC-62 the code tells the class, and a misspelt one does not compile', () => {
  if (isClientError(error, 'TENON_CLIENT_HTTP')) expectTypeOf(error.retryAfterMs).toEqualTypeOf<number | undefined>();
  // @ts-expect-error misspelt
  isClientError(error, 'TENON_CLIENT_HTPP');
  if (!isClientError(error)) return;
  if (error.code === 'TENON_CLIENT_BAD_RESPONSE') expectTypeOf(error.issues[0]!.message).toBeString();
  // @ts-expect-error misspelt
  error.code === 'TENON_CLIENT_TRANSPROT';
});

it('RC-56 the fetch client promises no Buffer, and takes no option of connections', () => {
  expectTypeOf<ReturnType<Client<typeof Books>['download']>>().toEqualTypeOf<AsyncIterable<Uint8Array>>();
  createClient(Books, { fetch });
  // @ts-expect-error fetch has no such setting
  createClient(Books, { trustStore: 'ca.pem' });
});
