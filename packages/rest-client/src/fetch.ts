// Nothing that this file reaches may import a module of Node's.
import type { Contract, WithAsyncDispose } from '@tenon/core';
import { type Client, type ClientOptions, fetchClientOf } from './fetch-client.js';
import { watch, withLastingKey, withPolicySignal } from './watching.js';

// Its `createClient` gives way to the one below.
export * from './fetch-browser.js';

/**
 * Makes a client that sends by `fetch`, and so runs in a browser. Its calls report every failure by rejecting.
 *
 * @throws {StartupError} with all that is wrong in the contract and the options, and all that only Node's client does.
 * @example
 * const books = createClient(Books, { baseUrl: '/api' });
 * const book = await books.find({ params: { id: 7 } });
 */
export function createClient<C extends Contract>(
  contract: C,
  options: ClientOptions = {},
): WithAsyncDispose<Client<C>> {
  return fetchClientOf(contract, options, (endpoint, call) => withPolicySignal(withLastingKey(endpoint, call)), watch);
}
