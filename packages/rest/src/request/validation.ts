import type { SchemaIssue } from '@tenon/core';
import { hasMoreValuesThan } from '@tenon/core/support';
import { HttpError } from '../http-error.js';

export interface Violation {
  readonly in: 'path' | 'query' | 'header' | 'cookie' | 'body';
  /** A JSON Pointer within that part. */
  readonly pointer: string;
  readonly detail: string;
}

/** A small body can have a fault in each of many thousand items. */
const MAX_VIOLATIONS = 100;

/** A schema may spend hundreds of bytes on the fault of a value that took two. */
export function requireFewValues(body: unknown, maxValues: number): void {
  if (hasMoreValuesThan(maxValues, body)) throw new HttpError(413, `The body has more than ${maxValues} values.`);
}

export function pointerTo(path: SchemaIssue['path'] = []): string {
  const keys = Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
  return keys.map((key) => `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

/** Adds a schema's issues, except for values that failed earlier: the schema saw those as missing. */
export function addIssues(violations: Violation[], part: Violation['in'], issues: readonly SchemaIssue[]): void {
  const failed = new Set(violations.filter((earlier) => earlier.in === part).map(({ pointer }) => pointer));
  if (failed.has('')) return;
  if (issues.length === 0) violations.push({ in: part, pointer: '', detail: 'The value is not valid.' });
  for (const { path, message } of issues.slice(0, MAX_VIOLATIONS)) {
    const pointer = pointerTo(path);
    if (!failed.has(pointer)) violations.push({ in: part, pointer, detail: message });
  }
}

export function invalidRequest(violations: readonly Violation[]): HttpError {
  const errors = violations.slice(0, MAX_VIOLATIONS);
  return new HttpError(400, 'The request is not valid. See "errors".', { extensions: { errors } });
}
