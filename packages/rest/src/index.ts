export {
  contract,
  type ErrorMapper,
  Priorities,
  type Upgrade,
  type UpgradeHandler,
  type Violation,
  validationResponse,
} from '@tenon/core';
export type { RestOptions } from './app/assembly.js';
export { HttpServer } from './app/listening.js';
export { createHandler, type HandlerOptions } from './create-handler.js';
export type { ContractServerOptions, EndpointServerOptions } from './endpoint-options.js';
export type { Filter, FilterRequest, FilterResponse } from './filters.js';
export type { Handlers, Input, InputOf } from './handler-types.js';
export { type FetchOptions, HttpHandler } from './hosts/http-handler.js';
export { serveUpgrades } from './hosts/upgrades.js';
export { HttpError } from './http-error.js';
export type { IdempotencyOptions } from './idempotency/options.js';
export { rest } from './module.js';
export { pathTo, urlTo } from './path-to.js';
export type { RateLimitOptions } from './rate-limit/options.js';
export type { Part } from './request/multipart.js';
export { type BodyReader, bodyReader } from './request/readers.js';
export { RequestValidationError } from './request/validation.js';
export { DELETE, GET, HEAD, OPTIONS, PATCH, Path, POST, PUT } from './resource-class.js';
export { implement } from './resources.js';
export { type Broadcaster, createBroadcaster } from './response/broadcaster.js';
export { errorMapper } from './response/error-mappers.js';
export { created, type HttpResponse, noContent, redirect, respond } from './response/responses.js';
export { type ServerEvent, serverEvent } from './response/server-event.js';
export { type BodyWriter, bodyWriter } from './response/writers.js';
export { type ServeOptions, serve } from './serve.js';
export { clientCertificateOf } from './server/client-certificate.js';
export type { Server } from './server/listener.js';
export type { TlsOptions } from './server/tls/settings.js';
