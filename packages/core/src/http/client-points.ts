import type { Endpoint } from '../contract/endpoint.js';
import type { Point } from '../module/module.js';
import { point } from '../module/token.js';

/** A request that a REST client is about to send, as a `ClientFilter` sees it. */
export interface ClientRequest {
  readonly endpoint: Endpoint;
  readonly method: string;
  readonly url: URL;
  /** By lower-case name. A filter may change them. */
  readonly headers: Record<string, string | string[]>;
  /** How many redirects led to this request. */
  readonly resendCount: number;
  /** After a redirect, whether any of them has led to another origin than that of the first request. */
  readonly hasLeftOrigin?: boolean | undefined;
  /** What can abort the request. `next` then rejects with its reason. */
  readonly signal?: AbortSignal | undefined;
}

/** Wraps every request that a REST client sends, so each retry and redirect. The lowest priority runs outermost. */
export interface ClientFilter {
  /** The lowest number runs outermost. `ClientFilterPriorities` has the numbers of Tenon's own filters. */
  readonly priority: number;
  /** `next` resolves when the response's headers are in, whatever its status, and rejects if there is no response. */
  around<Response extends { readonly status: number }>(
    request: ClientRequest,
    next: () => Promise<Response>,
  ): Promise<Response>;
}
/** Add a `ClientFilter` here to wrap the requests of all of the app's REST clients. */
export const ClientFilters: Point<ClientFilter> = point('ClientFilters');
