import type { Endpoint } from '@tenon/core';
import type { Bytes } from '../bytes.js';
import type { Body } from '../request/body.js';
import type { Headers } from '../request/headers.js';
import type { Request } from '../request/request.js';
import type { StreamKind } from '../stream-kind.js';

export interface Limit {
  readonly signal?: AbortSignal | undefined;
  readonly deadline?: number | undefined;
  /** Whether a remote caller set the deadline. */
  readonly remote?: boolean | undefined;
}

/** A response whose body has not been read. Reading it undoes its codings, and fails with the client's own errors. */
export interface OpenResponse {
  readonly status: number;
  readonly headers: Record<string, string | string[] | undefined>;
  readAll(maxSize: number): Promise<Bytes>;
  chunks(): AsyncIterable<Bytes>;
  cancel(): void;
}

/** Carries one client's requests. */
export interface Transport {
  /** @param target the path and the query. */
  requestOf(endpoint: Endpoint, method: string, origin: string, target: string, headers: Headers): Request;
  send(request: Request, body: Body | undefined, limit: Limit, kind: StreamKind | undefined): Promise<OpenResponse>;
}
