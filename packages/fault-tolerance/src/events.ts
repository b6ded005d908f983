/** A closed breaker lets calls through, an open one refuses them, and a half-open one admits a few trial calls. */
export type BreakerState = 'CLOSED' | 'OPEN' | 'HALF_OPEN';

/** What policies emit, by event name. In each, `method` is the guarded method, or the guard's name. */
export interface FaultToleranceEvents {
  /** `attempt` is the number of the attempt that now starts, and `error` what the last one failed with. */
  'ft.retry': { method: string; attempt: number; error: unknown };
  'ft.hedge': { method: string; attempt: number };
  'ft.timeout': { method: string; error: unknown };
  /** A call was refused, or, by `RetryBudget`, a retry or a hedge. */
  'ft.rejected': { method: string; policy: 'CircuitBreaker' | 'RateLimit' | 'Bulkhead' | 'RetryBudget' };
  'ft.fallback': { method: string; error: unknown };
  'ft.breaker': { method: string; state: BreakerState; previous: BreakerState };
}

declare module '@tenon/core' {
  interface AppEvents extends FaultToleranceEvents {
    /** A console holds this attempt back for `latencyMs`, and then fails it or lets it run. */
    'ft.injected': { method: string; latencyMs: number; fails: boolean };
  }
}
