import { STATUS_CODES } from 'node:http';
import { type HttpProblem, TenonError } from '@tenon/core';
import type { HttpResponse } from './response/responses.js';

type HttpErrorOptions = ErrorOptions & Pick<HttpProblem, 'headers' | 'extensions'>;

/**
 * Throw it to answer with a status and an RFC 9457 problem document. The client sees `detail`, `headers` and
 * `extensions`, but never `cause`. Given a complete response instead, it answers with that, and no error mapper sees
 * it.
 *
 * @example
 * throw new HttpError(404, `There is no book ${id}.`);
 * throw new HttpError(409, 'Sold out.', { extensions: { isbn }, headers: { 'retry-after': '60' } });
 */
export class HttpError extends TenonError {
  override name = 'HttpError';
  declare readonly httpProblem: HttpProblem;
  declare readonly response?: HttpResponse;
  readonly status: number;

  constructor(status: number, detail?: string, options?: HttpErrorOptions);
  constructor(response: HttpResponse);
  constructor(answer: number | HttpResponse, detail?: string, options: HttpErrorOptions = {}) {
    const { headers, extensions, ...errorOptions } = options;
    const status = typeof answer === 'object' ? answer.status : answer;
    if (typeof status !== 'number') {
      throw new TenonError('TENON_BAD_VALUE', "The status comes first, as in new HttpError(404, 'No such book.').");
    }
    const message = detail ?? STATUS_CODES[status] ?? `Status ${status}`;
    super('TENON_REST_HTTP', message, { ...errorOptions, httpProblem: { status, detail, headers, extensions } });
    this.status = status;
    if (typeof answer === 'object') this.response = answer;
  }
}
