// What a bundler for browsers takes in place of `fetch.ts`, whose types it shares. It has no link to policies.

export { contract } from '@tenon/core';
export type { ContractClientOptions, EndpointClientOptions, HeadersFactory } from './declarations.js';
export {
  type ClientError,
  type ClientErrorCode,
  type DeclaredError,
  isClientError,
  isDeclaredError,
} from './error-guards.js';
export { type ClientResponse, HttpResponseError, ResponseValidationError, TransportError } from './errors.js';
export { type Client, type ClientOptions, fetchClientOf as createClient } from './fetch-client.js';
export type { Part, RawResponse, ServerEvent } from './types.js';
