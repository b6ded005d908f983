import { type HttpProblem, type SchemaIssue, TenonError, type Violation } from '@tenon/core';
import { hasMoreValuesThan } from '@tenon/core/support';
import { HttpError } from '../http-error.js';

export type { Violation };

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

/**
 * The error for a request whose input fails its schemas or cannot be read, as with malformed JSON. The answer is the
 * contract's `validationResponse` if it has one, and else that of an error mapper or a 400 problem document.
 * A handler may throw it too, for a fault that no schema can find. Its `name` and `code` are those of `HttpError`.
 *
 * @example
 * throw new RequestValidationError([{ in: 'body', pointer: '/email', detail: 'This address is taken.' }]);
 */
export class RequestValidationError extends HttpError {
  /** What is wrong with the request. Only the first 100 violations are kept. */
  readonly violations: readonly Violation[];

  constructor(violations: readonly Violation[], options?: ErrorOptions) {
    if (!Array.isArray(violations)) {
      throw new TenonError('TENON_BAD_VALUE', 'A RequestValidationError takes a list of { in, pointer, detail }.');
    }
    const errors = violations.slice(0, MAX_VIOLATIONS);
    super(400, 'The request is not valid. See "errors".', { ...options, extensions: { errors } });
    this.violations = errors;
  }
}

/** A part that no schema could be asked about. Its problem document gives the one reason, and no list. */
export class UnreadableInputError extends RequestValidationError {
  declare readonly httpProblem: HttpProblem;

  constructor(part: Violation['in'], detail: string, options?: ErrorOptions) {
    super([{ in: part, pointer: '', detail }], options);
    this.message = detail;
    this.httpProblem = { status: 400, detail };
  }
}
