import { TenonError } from '@tenon/core';
import type { ServerEvent } from './server-event.js';

/** Sends each event to all who have subscribed. */
export interface Broadcaster<Data> {
  /** How many are subscribed. */
  readonly size: number;
  /** Never waits for a subscriber. */
  send(event: Data | ServerEvent<Data>): void;
  /** The events from now on, for a handler to return. A generator that reads them passes the request's `signal`. */
  subscribe(signal?: AbortSignal): AsyncIterableIterator<Data | ServerEvent<Data>>;
  /** Ends every subscription, present and future, once it has delivered what it holds. */
  close(): void;
}

const DONE = { done: true, value: undefined } as const;

export class Subscription<Item> implements AsyncIterableIterator<Item> {
  onDropped: (() => void) | undefined;
  readonly #backlog: Item[] = [];
  readonly #waiting: ((result: IteratorResult<Item>) => void)[] = [];
  readonly #leave: () => void;
  #state: 'open' | 'ended' | 'dropped' = 'open';

  constructor(leave: () => void) {
    this.#leave = leave;
  }

  deliver(value: Item, maxBehind: number): void {
    const waiting = this.#waiting.shift();
    if (waiting) waiting({ done: false, value });
    else if (this.#backlog.push(value) > maxBehind) {
      void this.return();
      this.#state = 'dropped';
      this.onDropped?.();
    }
  }

  end(): void {
    this.#state = 'ended';
    this.#leave();
    for (const waiting of this.#waiting.splice(0)) waiting(DONE);
  }

  async next(): Promise<IteratorResult<Item>> {
    if (this.#backlog.length > 0) return { done: false, value: this.#backlog.shift() as Item };
    if (this.#state === 'dropped') {
      const message = 'The subscriber fell too far behind, and was dropped. Send less, or raise "maxBehind".';
      throw new TenonError('TENON_REST_SUBSCRIBER_BEHIND', message);
    }
    return this.#state === 'ended' ? DONE : new Promise((resolve) => this.#waiting.push(resolve));
  }

  async return(): Promise<IteratorResult<Item>> {
    this.#backlog.length = 0;
    this.end();
    return DONE;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}

interface BroadcasterOptions {
  /** A subscriber that falls more than this many events behind is disconnected. The default is 256. */
  maxBehind?: number;
}

/**
 * Sends each event to many streams of server-sent events, within this process.
 *
 * @example
 * const news = createBroadcaster<string>();
 * const feed = implement(Feed, { watch: () => news.subscribe() });
 * news.send('Emma is back');
 */
export function createBroadcaster<Data = unknown>({ maxBehind = 256 }: BroadcasterOptions = {}): Broadcaster<Data> {
  if (!Number.isSafeInteger(maxBehind) || maxBehind < 1) {
    throw new TenonError('TENON_BAD_VALUE', '"maxBehind" must be a whole number, 1 or more.');
  }
  const subscribers = new Set<Subscription<Data | ServerEvent<Data>>>();
  let isClosed = false;
  return {
    get size() {
      return subscribers.size;
    },
    send(event) {
      for (const subscriber of subscribers) subscriber.deliver(event, maxBehind);
    },
    subscribe(signal) {
      const cancel = (): void => void subscription.return();
      const subscription = new Subscription<Data | ServerEvent<Data>>(() => {
        subscribers.delete(subscription);
        signal?.removeEventListener('abort', cancel);
      });
      subscribers.add(subscription);
      signal?.addEventListener('abort', cancel);
      if (isClosed || signal?.aborted) cancel();
      return subscription;
    },
    close() {
      isClosed = true;
      for (const subscriber of subscribers) subscriber.end();
    },
  };
}
