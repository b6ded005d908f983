export { adopt } from './app/adopt.js';
export { type AppOptions, createApp } from './app/create-app.js';
export { run } from './app/run.js';
export {
  type CallContext,
  type CallLimit,
  ContextDemand,
  currentContext,
  detached,
  type RunningTransaction,
  type SpanIds,
  withContext,
} from './context/call-context.js';
export { noteFallback } from './context/fallbacks.js';
export { type LogReader, LogReaders, type LogRecord } from './context/log-readers.js';
export { type ComponentLogger, defaultLogger, Logger, type LogMethod } from './context/logger.js';
export { textLogger } from './context/other-loggers.js';
export { AccessError, type AccessRule, type Principal } from './contract/access.js';
export {
  type Contract,
  type ContractOptions,
  contract,
  type EndpointDefinition,
  type EndpointDefinitions,
  type EndpointOptions,
  type SharedOptions,
} from './contract/contract.js';
export type { Encoding, Encodings } from './contract/encoding.js';
export type { Endpoint } from './contract/endpoint.js';
export type { JsonSchema, Schema, SchemaInput, SchemaIssue, SchemaOutput, SchemaResult } from './contract/schema.js';
export type { SchemaSent } from './contract/schema-sent.js';
export type { PathVariables, TemplatePart } from './contract/template.js';
export { type ValidationResponse, type Violation, validationResponse } from './contract/validation-response.js';
export { type HttpProblem, Problems, StartupError, type StartupProblem, TenonError } from './errors.js';
export { type ClientFilter, ClientFilters, type ClientRequest } from './http/client-points.js';
export { ClientFilterPriorities, Priorities, ServerFilterPriorities } from './http/priorities.js';
export { sendProblem } from './http/problem.js';
export type { Middleware } from './http/request.js';
export {
  type ErrorMapper,
  ErrorMappers,
  type ManagementRoute,
  ManagementRoutes,
  type ServerExchange,
  type ServerFilter,
  ServerFilters,
  type Upgrade,
  type UpgradeHandler,
  UpgradeHandlers,
} from './http/server-points.js';
export type { Around, InterceptorDefinition, InterceptorUse, Invocation, Site } from './interception/chain.js';
export { decorate } from './interception/decorate.js';
export { type DecoratorReader, DecoratorReaders } from './interception/idle.js';
export { Instantiator } from './interception/instantiator.js';
export {
  type AnyFunction,
  type ClassDecorator,
  type MarkedMethod,
  type Marker,
  type MethodDecorator,
  marker,
} from './interception/marks.js';
export {
  type Interceptor,
  type InterceptorOptions,
  intercept,
  interceptAs,
  interceptor,
} from './interceptors/interceptor.js';
export { InterceptorPriorities } from './interceptors/priorities.js';
export type { WithAsyncDispose } from './module/dispose.js';
export type { AppEvents, EventBus } from './module/events.js';
export type { App, Module, ModuleSetup, Point, Token, TokenOptions } from './module/module.js';
export type { AppState, Stage } from './module/stages.js';
export { type Class, type Key, point, token, type ValueOf } from './module/token.js';
export { parse } from './parse.js';
export { Authenticator } from './ports/authenticator.js';
export { createMemoryState } from './ports/memory-state.js';
export { type ConventionalMetric, Meter, type MetricDefinition, type MetricSink, MetricSinks } from './ports/meter.js';
export {
  ActiveConsole,
  Components,
  type HealthCheck,
  HealthChecks,
  type Inspector,
  Inspectors,
  type Resource,
  Resources,
} from './ports/points.js';
export type { ReceiptClaim, ReceiptKeeper, ReceiptOutcome, ReceiptOwner, Receipts } from './ports/receipts.js';
export { readSetting, Settings } from './ports/settings.js';
export { SharedState } from './ports/shared-state.js';
export type { StateSubscriber } from './ports/shared-state-types.js';
export { type OpenSpan, type SpanDefinition, SpanFactory, type SpanParent } from './ports/span-factory.js';
export { Transactions } from './ports/transactions.js';
