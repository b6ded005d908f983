import { Readable } from 'node:stream';
import type { ConnectionOptions } from 'node:tls';
import { type ClientFilter, detached } from '@tenon/core';
import { LONGEST_TIMER_MS, untilAborted } from '@tenon/core/support';
import type { Addresses } from '../addresses.js';
import { deadlinePassed } from '../cancellation.js';
import { operationOf } from '../errors.js';
import type { Body } from '../request/body.js';
import type { Request } from '../request/request.js';
import type { ClientSettings } from '../settings.js';
import type { StreamKind } from '../stream-kind.js';
import { Connections } from './connections.js';
import { explain } from './failures.js';
import { followRedirects } from './redirects.js';
import { errors } from './undici.js';
import { Watch } from './watch.js';

export interface Limit {
  readonly signal?: AbortSignal | undefined;
  readonly deadline?: number | undefined;
  /** Whether a remote caller set the deadline. */
  readonly remote?: boolean | undefined;
}

/** A response whose body has not been read. */
export interface OpenResponse {
  readonly request: Request;
  readonly status: number;
  readonly headers: Record<string, string | string[] | undefined>;
  readonly body: Readable;
  /** What the call rejects with if the body breaks. */
  explain(cause: unknown): unknown;
}

/** Sends one client's requests: each hop of a redirect through the app's filters, and then to the network. */
export class Transport {
  readonly #settings: ClientSettings;
  readonly #filters: readonly ClientFilter[];
  readonly #addresses: Addresses;
  readonly #connections: Connections;

  constructor(
    settings: ClientSettings,
    tls: ConnectionOptions,
    filters: readonly ClientFilter[],
    addresses: Addresses,
  ) {
    this.#settings = settings;
    this.#filters = filters.toSorted((a, b) => a.priority - b.priority);
    this.#addresses = addresses;
    this.#connections = new Connections(settings, tls, addresses);
  }

  send(request: Request, body: Body | undefined, limit: Limit, kind: StreamKind | undefined): Promise<OpenResponse> {
    const hop = (next: Request, content: Body | undefined): Promise<OpenResponse> =>
      this.#filters.length === 0
        ? this.#dispatch(next, content, limit, kind)
        : this.#filtered(next, limit, () => this.#dispatch(next, content, limit, kind));
    if (!this.#settings.followRedirects) return hop(request, body);
    return followRedirects(request, body, hop, this.#settings.proxy !== undefined);
  }

  destroy(): Promise<void> {
    return this.#connections.destroy();
  }

  async #filtered(request: Request, { signal }: Limit, dispatch: () => Promise<OpenResponse>): Promise<OpenResponse> {
    request.signal = signal;
    const opened: OpenResponse[] = [];
    const step = async (index: number): Promise<OpenResponse> => {
      const filter = this.#filters[index];
      if (filter) return filter.around(request, () => step(index + 1));
      const response = await dispatch();
      opened.push(response);
      return response;
    };
    let chosen: OpenResponse | undefined;
    try {
      chosen = await step(0);
      return chosen;
    } finally {
      // A body that nobody reads, because a filter threw or asked twice, would hold its connection.
      for (const { body } of opened) if (body !== chosen?.body) body.destroy();
    }
  }

  async #dispatch(request: Request, body: Body | undefined, limit: Limit, kind?: StreamKind): Promise<OpenResponse> {
    const { signal, deadline } = limit;
    signal?.throwIfAborted();
    // For a stream the deadline covers only the opening, but the service would apply it to the whole.
    if (deadline !== undefined && Number.isFinite(deadline) && !kind) {
      const timeLeft = Math.ceil(deadline - performance.now());
      if (timeLeft <= 0) throw deadlinePassed(operationOf(request.endpoint));
      request.headers['request-timeout-ms'] = String(timeLeft);
    }
    const failure = (cause: unknown): unknown =>
      signal?.aborted ? signal.reason : explain(request, this.#settings, cause);
    const standing = this.#addresses.standingOf(request.origin);
    const watch = standing && new Watch(standing, limit, body);
    try {
      // A pooled socket outlives this call, and must not keep its context alive.
      const sent = detached(() => this.#connections.request(request, body, signal, kind === 'events' ? 0 : undefined));
      // undici notices no abort until it has a connection.
      const { statusCode: status, headers, body: received } = await (signal ? untilAborted(sent, signal) : sent);
      // The body may break while a filter still holds the response. Reading it reports that.
      received.on('error', ignore);
      if (kind === 'events' && status >= 300) limitReading(received, this.#settings.readTimeout);
      // These have no body, but may state the length that it would have. undici takes that for a body cut short.
      const isBodiless = (status === 204 || status === 304) && Number(headers['content-length']) > 0;
      if (isBodiless) received.resume();
      const content = isBodiless ? Readable.from([]) : received;
      watch?.follow(content, kind !== undefined);
      return { request, status, headers, body: content, explain: failure };
    } catch (cause) {
      watch?.fail(cause, 'dropped');
      throw failure(cause);
    }
  }
}

/** undici is told before the status is known that an event stream may be silent, and would wait as long for an error. */
function limitReading(body: Readable, ms: number): void {
  if (ms === 0 || ms > LONGEST_TIMER_MS || body.destroyed) return;
  const timer = setTimeout(() => body.destroy(new errors.BodyTimeoutError()), ms).unref();
  body.on('close', () => clearTimeout(timer));
}

function ignore(): void {}
