import { LONGEST_TIMER_MS } from '@tenon/core/support';
import type { Link } from './types.js';
import { pause } from './waiting.js';

/** The milliseconds before a retry, counted from 1, or `undefined` to give up. */
export type RetryDelay = (retry: number, reason: unknown) => number | undefined;

/** The waits between attempts to connect, in milliseconds. */
export interface BackoffOptions {
  /** The wait before the first retry. */
  delay: number;
  /** The wait doubles with each retry, up to this. By default it does not grow. */
  maxDelay?: number;
  /** The fraction by which each wait varies randomly, up or down. The default is 0. */
  jitter?: number;
  /** After this many retries, the connection gives up. By default there is no limit. */
  maxRetries?: number;
}

/** Returns a `retryDelay` for `createConnection` whose waits grow exponentially. */
export function backoff({ delay, maxDelay = delay, jitter = 0, maxRetries = Infinity }: BackoffOptions): RetryDelay {
  return (retry) => {
    if (retry > maxRetries) return undefined;
    const doubled = Math.min(delay * 2 ** Math.min(retry - 1, 40), maxDelay);
    return Math.min(doubled * (1 + jitter * (2 * Math.random() - 1)), LONGEST_TIMER_MS);
  };
}

/** How `createConnection` opens, closes and reopens a driver's client. */
export interface ConnectionOptions<Client> {
  /**
   * One attempt, which leaves nothing open if it rejects. It must settle soon after `signal` is aborted, which happens
   * when the attempt is lost or no longer wanted. Call `lost` when it breaks, as often as you like.
   */
  connect(attempt: { signal: AbortSignal; lost(reason: unknown): void }): Promise<Client>;
  /** Runs once for each client that `connect` gave, lost or not. It must end in bounded time. */
  disconnect(client: Client, wasLost: boolean): unknown;
  /** Says how long to wait before each new attempt, or gives up. `backoff` makes one. */
  retryDelay: RetryDelay;
}

/** What one channel does when a shared connection comes up or goes down, such as subscribing again. */
export interface ConnectionUser<Client> {
  /** Runs after each connect, before the channel counts as connected. If it rejects unless lost, the channel fails. */
  up?(client: Client): unknown;
  /** Runs when a client that `up` was given is lost. */
  down?(reason: unknown): void;
}

/** Connected from the first `attach` until the last `detach`. It keeps each link informed. */
export interface Connection<Client> {
  /** Set while connected. */
  readonly client: Client | undefined;
  attach(link: Link, user?: ConnectionUser<Client>): void;
  detach(link: Link): Promise<void>;
}

/**
 * Returns a connection that reconnects by itself, for one channel or several. It opens nothing until the first
 * `attach`.
 *
 * @example
 * const connection = createConnection({
 *   connect: ({ signal, lost }) => openClient({ signal, onClose: lost }),
 *   disconnect: (client) => closeClient(client),
 *   retryDelay: backoff({ delay: 1000, maxDelay: 30_000 }),
 * });
 */
export function createConnection<Client>(options: ConnectionOptions<Client>): Connection<Client> {
  const users = new Map<Link, ConnectionUser<Client>>();
  let live: { client: Client; signal: AbortSignal } | undefined;
  let run: { stop: AbortController; ended: Promise<void> } | undefined;

  async function bringUp(link: Link, { client, signal }: NonNullable<typeof live>): Promise<void> {
    try {
      await users.get(link)?.up?.(client);
      if (!signal.aborted) link.connected();
    } catch (error) {
      if (!signal.aborted) link.failed(error);
    }
  }

  /** Lasts as long as one client does. */
  async function connectOnce(stop: AbortSignal): Promise<{ reason: unknown; hadConnected: boolean }> {
    const attempt = new AbortController();
    const { signal } = attempt;
    const lost = (reason: unknown): void => {
      if (signal.aborted) return;
      attempt.abort(reason);
      const wasLive = live?.signal === signal;
      if (wasLive) live = undefined;
      for (const [link, user] of wasLive && !stop.aborted ? [...users] : []) {
        link.disconnected(reason);
        user.down?.(reason);
      }
    };
    const onStop = (): void => lost(stop.reason);
    stop.addEventListener('abort', onStop);
    try {
      const client = await options.connect({ signal, lost });
      const hadConnected = !signal.aborted;
      if (hadConnected) {
        live = { client, signal };
        const ended = new Promise((resolve) => signal.addEventListener('abort', resolve));
        for (const link of [...users.keys()]) if (live) bringUp(link, live);
        await ended;
      }
      const wasLost = signal.reason !== stop.reason;
      await (async () => options.disconnect(client, wasLost))().catch(() => {});
      return { reason: signal.reason, hadConnected };
    } catch (error) {
      lost(error);
      return { reason: signal.reason, hadConnected: false };
    } finally {
      stop.removeEventListener('abort', onStop);
    }
  }

  async function keepConnected(stop: AbortSignal): Promise<void> {
    for (let retry = 1; !stop.aborted; retry++) {
      const { reason, hadConnected } = await connectOnce(stop);
      if (stop.aborted) return;
      if (hadConnected) retry = 1;
      const delay = options.retryDelay(retry, reason);
      for (const link of [...users.keys()]) link[delay === undefined ? 'failed' : 'disconnected'](reason);
      if (delay === undefined) return;
      await pause(delay, stop);
    }
  }

  return {
    get client() {
      return live?.client;
    },
    attach(link, user = {}) {
      users.set(link, user);
      if (live) bringUp(link, live);
      if (run) return;
      const stop = new AbortController();
      // Later, so that all the channels that open together are attached before anything arrives.
      run = { stop, ended: Promise.resolve().then(() => keepConnected(stop.signal)) };
    },
    async detach(link) {
      if (!users.delete(link) || users.size > 0 || !run) return;
      const { stop, ended } = run;
      run = undefined;
      stop.abort();
      await ended;
    },
  };
}
