import { TenonError } from '@tenon/core';
import { LONGEST_TIMER_MS, millisecondsOf } from '@tenon/core/support';

export function refuseCheck(message: string): never {
  throw new TenonError('TENON_HEALTH_BAD_CHECK', message);
}

export function refuseDecorator(message: string): never {
  throw new TenonError('TENON_BAD_DECORATOR', message);
}

export function badOption(message: string): TenonError {
  return new TenonError('TENON_HEALTH_BAD_OPTION', message);
}

export function refuseOption(message: string): never {
  throw badOption(message);
}

export function isName(value: unknown): value is string {
  return typeof value === 'string' && value.trim() !== '';
}

export function requireTime(given: number | string, name: string): number {
  const ms = millisecondsOf(given);
  if (Number.isFinite(ms) && ms >= 0) return ms;
  return refuseOption(`"${name}" must be milliseconds, or a duration such as '2s'.`);
}

export function requireTimeout(given: number | string): number {
  const ms = requireTime(given, 'timeout');
  return ms > 0 && ms <= LONGEST_TIMER_MS ? ms : refuseOption('The timeout must be above zero, and at most 24 days.');
}

export function requireBetween(least: number, most: number, value: number, name: string): void {
  if (Number.isFinite(value) && value >= least && value <= most) return;
  refuseOption(`"${name}" must be a number from ${least} to ${most}.`);
}

export function requireOneOf<T extends string>(allowed: readonly T[], value: string, subject = 'The value'): T {
  return allowed.includes(value as T)
    ? (value as T)
    : refuseOption(`${subject} must be one of: ${allowed.join(', ')}.`);
}
