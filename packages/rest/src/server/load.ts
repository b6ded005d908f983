import { clientGone } from '../exchange.js';
import { HttpError } from '../http-error.js';
import { hasWaitedTooLong, outOfTime } from '../request/deadline.js';
import type { RequestSettings } from '../settings/requests.js';
import { OWN_QUEUE, type Shedder } from '../shedding/shedder.js';
import { type Arrival, Line } from './arrival.js';

export const busy = (): HttpError => new HttpError(503, 'The service is busy.', { headers: { 'retry-after': '1' } });

/** The requests that a server has taken on, and its reasons to refuse one. */
export class Load {
  readonly waiting: Line = new Line();
  readonly limit: number;
  readonly shedder: Shedder | undefined;
  /** Counted only under a limit. A request runs until its response has ended and its work has settled. */
  running = 0;
  readonly #adoptsDeadlines: boolean;
  // Made once, since a stack trace would be a good part of what a refusal costs.
  readonly #busy = busy();
  readonly #gone = clientGone();
  readonly #late = outOfTime();

  constructor({ maxConcurrentRequests, adoptDeadline }: RequestSettings, shedder?: Shedder) {
    this.limit = maxConcurrentRequests;
    this.shedder = shedder;
    this.#adoptsDeadlines = adoptDeadline;
  }

  refusalIfFull(): Error | undefined {
    return this.waiting.length + this.running >= this.limit ? this.#busy : undefined;
  }

  /** For the request whose turn has come. */
  refusalAfterWait({ request, at, heldFor }: Arrival, now: number): Error | undefined {
    // Asked first, since those who gave up are the surest sign of a standing queue.
    const isOverdue = this.shedder?.queue.isOverdue(now - at - heldFor, now);
    if (!request.socket.writable) return this.#gone;
    if (this.#adoptsDeadlines && hasWaitedTooLong(request, now - at)) return this.#late;
    if (!isOverdue) return undefined;
    this.shedder?.count(OWN_QUEUE);
    return this.#busy;
  }
}
