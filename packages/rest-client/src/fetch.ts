// Nothing that this file reaches may import a module of Node's.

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
export { type Client, type ClientOptions, createClient } from './fetch-client.js';
export type { Part, RawResponse, ServerEvent } from './types.js';
