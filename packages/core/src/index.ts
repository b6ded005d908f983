export { AccessError, type AccessRule, Authenticator, type Principal } from './access.js';
export { type AppOptions, createApp } from './app.js';
export type { Around, InterceptorDefinition, InterceptorUse, Invocation, Site } from './chain.js';
export {
  type CallContext,
  type CallLimit,
  ContextDemand,
  currentContext,
  detached,
  type SpanIds,
  withContext,
} from './context.js';
export {
  type Contract,
  type ContractOptions,
  contract,
  type Endpoint,
  type EndpointDefinition,
  type EndpointDefinitions,
  type EndpointOptions,
  type SharedOptions,
} from './contract.js';
export { decorate } from './decorate.js';
export { type HttpProblem, Problems, StartupError, type StartupProblem, TenonError } from './errors.js';
export type { AppEvents, EventBus } from './events.js';
export { type Middleware, sendProblem } from './http.js';
export { Instantiator } from './instantiator.js';
export * from './interceptor.js';
export { defaultLogger, Logger, type LogMethod } from './logger.js';
export {
  type AnyFunction,
  type ClassDecorator,
  type MarkedMethod,
  type Marker,
  type MethodDecorator,
  marker,
} from './marks.js';
export * from './meter.js';
export type { App, AppState, Module, ModuleSetup, Stage } from './module.js';
export { parse } from './parse.js';
export * from './points.js';
export { run } from './run.js';
export type { JsonSchema, Schema, SchemaInput, SchemaIssue, SchemaOutput, SchemaResult } from './schema.js';
export { readSetting, Settings } from './settings.js';
export * from './span-factory.js';
export type { PathVariables, TemplatePart } from './template.js';
export {
  type Class,
  type Key,
  type Point,
  point,
  type Token,
  type TokenOptions,
  token,
  type ValueOf,
} from './token.js';
