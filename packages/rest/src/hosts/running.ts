import type { IncomingMessage, ServerResponse } from 'node:http';
import { clientGone, type Exchange, stopping } from '../exchange.js';
import type { Step } from '../steps.js';

interface Entry {
  readonly exchange: Exchange;
  readonly owner: 'tenon' | 'host';
  index: number;
}

/** The requests that came through a host and are not over, which a stop waits for. */
export class Running {
  /** Not a Map: each table that one outgrows points to the next, and so keeps finished requests from an early collection. */
  readonly #entries: Entry[] = [];
  #onProgress: (() => void) | undefined;

  exchanges(): Iterable<Exchange> {
    return this.#entries.map(({ exchange }) => exchange);
  }

  /** Resolves once the work has settled and the response has closed. */
  run(exchange: Exchange, step: Step, owner: Entry['owner']): Promise<void> {
    const entry = { exchange, owner, index: this.#entries.length };
    this.#entries.push(entry);
    // Not an async function: inside a call context, each promise is costly.
    return new Promise((resolve, reject) => {
      const end = (): void => resolve(this.#forget(entry));
      const fail = (error: unknown): void => {
        this.#forget(entry);
        reject(error);
      };
      try {
        const pending = step(exchange);
        if (pending) pending.then(() => exchange.onClose(end), fail);
        else exchange.onClose(end);
      } catch (error) {
        fail(error);
      }
    });
  }

  /** After `limit` ms, Tenon's own responses are cut. Those of the host are only told, by their signal. */
  async drain(limit: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      timer = setTimeout(resolve, limit);
      this.#onProgress = () => this.#isBusy() || resolve();
      this.#onProgress();
    });
    clearTimeout(timer);
    for (const { exchange, owner } of [...this.#entries]) {
      if (owner === 'tenon') exchange.response.destroy();
      exchange.abort.tell(owner === 'tenon' ? clientGone() : stopping());
    }
  }

  #forget({ index, exchange }: Entry): void {
    if (exchange.response.writableEnded) exchange.served?.letGo();
    const last = this.#entries.pop() as Entry;
    if (last.index !== index) this.#entries[index] = Object.assign(last, { index });
    this.#onProgress?.();
  }

  #isBusy(): boolean {
    for (const { exchange, owner } of this.#entries) {
      if (owner === 'tenon' || !(isEventStream(exchange.response) || isUpgraded(exchange.request))) return true;
    }
    return false;
  }
}

/** A host's event stream would never end by itself. Headers given to `writeHead` alone are kept only in `_header`. */
function isEventStream(response: ServerResponse): boolean {
  const written = /^content-type: *(.*)/im.exec(Reflect.get(response, '_header') ?? '')?.[1];
  return /^text\/event-stream/i.test(String(response.getHeader('content-type') ?? written));
}

/** Fastify leads its own WebSockets through its hooks, with a response that lasts as long as the connection. */
const isUpgraded = (request: IncomingMessage): boolean => Reflect.get(request, 'upgrade') === true;
