export * from './errors.js';
export * from './events.js';
export { type Attempt, createGuard, type Guard, type GuardOptions } from './guard.js';
export * from './interceptors.js';
export type { PolicyInterceptor, PolicyNamingMethod } from './method-check.js';
export { CircuitBreakers, type FaultToleranceOptions, faultTolerance } from './module.js';
export type * from './options.js';
export { createRetryBudget, type RetryBudget, type RetryBudgetOptions } from './state/budget.js';
