import type { HealthCheck } from '@tenon/core';
import { maskPasswords } from './mask.js';

/** A report that is `UP` is served with HTTP status 200, and one that is `DOWN` with 503. */
export type HealthStatus = 'UP' | 'DOWN';
/** The question that a check answers, which decides the path that reports it. */
export type CheckKind = HealthCheck['kinds'][number];

export const KINDS: readonly CheckKind[] = ['liveness', 'readiness', 'startup', 'wellness'];

/**
 * A health check, which may be async. It is `DOWN` if it throws, or returns `false` or a `CheckResponse` that says so.
 * Any other result is `UP`.
 */
export type Check = (options: {
  /** Aborted when the check's time is up. Pass it on to whatever the check waits for. */
  signal: AbortSignal;
}) => unknown;

/** What a check may return to publish figures beside its status. */
export interface CheckResponse {
  /** `true` means `UP`, and `false` means `DOWN`. */
  readonly status: HealthStatus | boolean;
  /** Replaces the name that the check was registered under. */
  readonly name?: string;
  /** Shown in the report, which is public by default. Values of any other type are dropped. */
  readonly data?: Readonly<Record<string, string | number | boolean>>;
}

/** The entry of one check in a report. */
export interface CheckResult {
  readonly name: string;
  readonly status: HealthStatus;
  readonly data?: Readonly<Record<string, string | number | boolean>>;
}

/** The JSON body of a health endpoint. Its status is `UP` only if every check in it is. */
export interface HealthReport {
  readonly status: HealthStatus;
  readonly checks: readonly CheckResult[];
  /** The `properties` of the options. */
  readonly [property: string]: unknown;
}

/** One kind, one group, or with `{ group: true }` every check that is in a group. */
export type Selection = CheckKind | { readonly group: string | true };

/** The entry for whatever a check yielded. */
export function resultOf(name: string, value: unknown): CheckResult {
  const response: { status?: unknown; name?: unknown; data?: unknown } = Object(value);
  const status = statusOf(response.status);
  // Not a response, but a query's rows or an HTTP client's answer, whose `data` must not be published.
  if (!status) return { name, status: value === false ? 'DOWN' : 'UP' };
  const data = flatEntriesOf(response.data);
  return {
    name: typeof response.name === 'string' && response.name.trim() ? response.name : name,
    status,
    ...(data.length > 0 && { data: Object.freeze(Object.fromEntries(data)) }),
  };
}

function statusOf(value: unknown): HealthStatus | undefined {
  if (typeof value === 'boolean') return value ? 'UP' : 'DOWN';
  const text = typeof value === 'string' ? value.toUpperCase() : undefined;
  return text === 'UP' || text === 'DOWN' ? text : undefined;
}

function flatEntriesOf(data: unknown): [string, string | number | boolean][] {
  if (typeof data !== 'object' || data === null) return [];
  return Object.entries(data)
    .filter(([, value]) => typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    .map(([key, value]) => [key, typeof value === 'string' ? maskPasswords(value) : value]);
}
