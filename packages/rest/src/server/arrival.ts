import { AsyncResource, executionAsyncId } from 'node:async_hooks';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Connection } from './connection.js';

/** A request from the reading of its headers to its start, with the async context that it came in. */
export class Arrival extends AsyncResource {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly isProbe: boolean;
  /** On the clock of `performance.now()`. */
  readonly at: number = performance.now();
  /** How long it waited for earlier answers on its own connection, which is no delay of the server's. */
  heldFor = 0;
  /** It is answered with this error, and no work starts for it. */
  refusal: Error | undefined;
  /** It came after the last answer of its connection, and never starts. */
  isAbandoned = false;
  connection: Connection | undefined;
  /** The one that waits behind it. */
  next: Arrival | undefined;

  constructor(request: IncomingMessage, response: ServerResponse, isProbe: boolean) {
    super('TenonRequest', executionAsyncId());
    this.request = request;
    this.response = response;
    this.isProbe = isProbe;
  }

  get readyAt(): number {
    return this.at + this.heldFor;
  }
}

/** First in, first out. It is linked, since shifting a long array takes time by its length. */
export class Line {
  first: Arrival | undefined;
  length = 0;
  #last: Arrival | undefined;

  push(arrival: Arrival): void {
    if (this.#last) this.#last.next = arrival;
    else this.first = arrival;
    this.#last = arrival;
    this.length++;
  }

  shift(): Arrival | undefined {
    const { first } = this;
    if (!first) return undefined;
    this.first = first.next;
    first.next = undefined;
    if (--this.length === 0) this.#last = undefined;
    return first;
  }
}
