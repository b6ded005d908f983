export { contract, Priorities } from '@tenon/core';
export { createClient } from './client.js';
export type { ContractClientOptions, EndpointClientOptions, HeadersFactory } from './declarations.js';
export {
  type ClientError,
  type ClientErrorCode,
  type DeclaredError,
  isClientError,
  isDeclaredError,
} from './error-guards.js';
export { type ClientResponse, HttpResponseError, ResponseValidationError, TransportError } from './errors.js';
export { type RestClientsOptions, restClients } from './module.js';
export type { ClientOptions, HostnameVerifier } from './node-options.js';
export type { OAuth2Options } from './oauth2/options.js';
export type { ClientProvider, ClientProviderEntry, OutgoingRequest, ReceivedResponse } from './providers/provider.js';
export { restClient } from './rest-client.js';
export type { Client, Part, RawResponse, ServerEvent } from './types.js';
