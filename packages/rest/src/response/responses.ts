import { type SerializeOptions, stringifySetCookie } from 'cookie';

export type ResponseHeaders = Readonly<Record<string, string | readonly string[]>>;

/** A result with a status and headers of its own. A plain object with the same members is only data. */
// Not the class itself, which the built declarations would offer as a value that the package does not export.
export interface HttpResponse<Body = unknown> extends ExplicitResponse<Body> {}

export class ExplicitResponse<Body = unknown> {
  readonly status: number;
  readonly headers: ResponseHeaders;
  readonly #body: Body;

  constructor(status: number, body: Body, headers: ResponseHeaders = {}) {
    this.status = status;
    this.headers = headers;
    this.#body = body;
  }

  get body(): Body {
    return this.#body;
  }

  /** A copy with these headers too. */
  withHeaders(headers: ResponseHeaders): HttpResponse<Body> {
    return new ExplicitResponse(this.status, this.#body, { ...this.headers, ...headers });
  }

  /** A copy with one more `Set-Cookie` line. The value is percent-encoded. */
  withCookie(name: string, value: string, options: SerializeOptions = {}): HttpResponse<Body> {
    const lines = [this.headers['set-cookie'] ?? [], stringifySetCookie(name, value, options)].flat();
    return this.withHeaders({ 'set-cookie': lines });
  }
}

/**
 * A result with a status and headers of its own. A list of header values gives one line for each, as `Set-Cookie`
 * needs. The body is checked against the endpoint's schema for that status.
 *
 * @example
 * return respond(202, { state: 'queued' }, { 'retry-after': '5' });
 */
export function respond(status: number): HttpResponse<undefined>;
export function respond<Body>(status: number, body: Body, headers?: ResponseHeaders): HttpResponse<Body>;
export function respond(status: number, body?: unknown, headers?: ResponseHeaders): HttpResponse {
  return new ExplicitResponse(status, body, headers);
}

/**
 * A 201 response with a `Location`. A relative `location` starts from the application's root, with or without a leading
 * slash, so the base path and the mount prefix are added.
 *
 * @example
 * return created(`/books/${book.id}`, book);
 */
export function created(location: string | URL): HttpResponse<undefined>;
export function created<Body>(location: string | URL, body: Body): HttpResponse<Body>;
export function created(location: string | URL, body?: unknown): HttpResponse {
  return new ExplicitResponse(201, body, { location: String(location) });
}

/** A 204 response, even where the endpoint declares another `status`. It tells an `EventSource` not to reconnect. */
export function noContent(): HttpResponse<undefined> {
  return new ExplicitResponse(204, undefined);
}

/** A redirect, by default with 303. `location` is resolved as for `created`. */
export function redirect(location: string | URL, status: 301 | 302 | 303 | 307 | 308 = 303): HttpResponse<undefined> {
  return new ExplicitResponse(status, undefined, { location: String(location) });
}
