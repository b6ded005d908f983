import type { Caller } from './caller.js';
import { Congestion, SHORTEST_WAIT_MS } from './congestion.js';
import { busy, timedOut } from './errors.js';
import { Line, type Place } from './line.js';
import type { ResolvedOptions } from './options.js';
import type { Lease } from './transaction.js';

/** Ends a caller's wait. */
type Admit = (lease: Lease | Promise<Lease>) => void;

interface Waiter {
  readonly caller: Caller;
  readonly since: number;
  readonly admit: Admit;
  readonly refuse: (error: unknown) => void;
  readonly timer: NodeJS.Timeout;
  stopListening: (() => void) | undefined;
  place: Place<Waiter> | undefined;
  /** Its place among those who may be refused. */
  refusable: Place<Waiter> | undefined;
}

/**
 * Lets a number of callers hold a connection at once, and the others wait in order, bounded in number and time.
 * Under overload it refuses only requests that have sent nothing yet.
 */
export class Gate {
  readonly #line = new Line<Waiter>();
  /** Those of the line who came for an untouched request. */
  readonly #refusable = new Line<Waiter>();
  readonly #congestion = new Congestion();
  readonly #name: string;
  readonly #size: number;
  readonly #options: ResolvedOptions;
  #inside = 0;

  constructor(name: string, size: number, options: ResolvedOptions) {
    this.#name = name;
    this.#size = size;
    this.#options = options;
  }

  get inside(): number {
    return this.#inside;
  }

  get waiting(): number {
    return this.#line.size;
  }

  /** @returns a promise if the caller must wait for its place. */
  enter(caller: Caller): Promise<Lease> | undefined {
    caller.requireWaiting();
    if (this.#inside >= this.#size) return this.#wait(caller);
    this.#inside++;
    return undefined;
  }

  /** Gives up a place that was held since that time. @returns the way to the waiter who has it now, if there is one. */
  leave(since: number): Admit | undefined {
    const now = performance.now();
    this.#congestion.noteUse(now - since);
    this.#shedStandingLine(now);
    for (let waiter = this.#line.first; waiter; waiter = this.#line.first) {
      const timeLeft = (waiter.caller.untouchedRequest?.deadline ?? Infinity) - now;
      if (timeLeft === Infinity || timeLeft > this.#congestion.shortestUse) return this.#remove(waiter).admit;
      this.#lose(waiter, timedOut('The time that the client has left is too short for a query.'));
    }
    this.#inside--;
    return undefined;
  }

  #wait(caller: Caller): Promise<Lease> {
    const { queueSize, acquireTimeout } = this.#options;
    const since = performance.now();
    this.#shedStandingLine(since);
    if (this.waiting >= queueSize) throw busy(`${queueSize} queries already wait for a connection of "${this.#name}".`);
    if (this.waiting === 0) this.#congestion.noteLineBegan(since);
    return new Promise((admit, refuse) => {
      const waiter: Waiter = {
        caller,
        since,
        admit,
        refuse,
        timer: setTimeout(() => this.#refuseOverdue(waiter), acquireTimeout),
        stopListening: undefined,
        place: undefined,
        refusable: undefined,
      };
      waiter.place = this.#line.add(waiter);
      if (caller.untouchedRequest) waiter.refusable = this.#refusable.add(waiter);
      waiter.stopListening = caller.onAbort((reason) => this.#lose(waiter, reason));
    });
  }

  #remove(waiter: Waiter): Waiter {
    this.#line.remove(waiter.place);
    this.#refusable.remove(waiter.refusable);
    waiter.stopListening?.();
    clearTimeout(waiter.timer);
    return waiter;
  }

  #refuseOverdue(waiter: Waiter): void {
    const { acquireTimeout } = this.#options;
    const hint = 'Look for a long transaction, or for one that awaits a query made outside it.';
    this.#lose(waiter, busy(`No connection of "${this.#name}" came free within ${acquireTimeout} ms. ${hint}`));
  }

  #lose(waiter: Waiter, reason: unknown): void {
    const head = this.#refusable.first;
    this.#remove(waiter).refuse(reason);
    if (waiter !== head) return;
    const now = performance.now();
    const refusal = (): Error => busy(`The queue for a connection of "${this.#name}" is longer than its callers wait.`);
    this.#shed(now, this.#congestion.noteLoss(now, now - waiter.since), refusal);
  }

  #shedStandingLine(now: number): void {
    const waited = now - (this.#refusable.first?.since ?? now);
    if (waited > SHORTEST_WAIT_MS) this.#shed(now, this.#congestion.longestWait(now), undefined);
  }

  /** Refuses who has waited longer. Without `refusal`, only where the request's server sheds load. */
  #shed(now: number, longestWait: number, refusal: (() => Error) | undefined): void {
    for (let waiter = this.#refusable.first; waiter; waiter = this.#refusable.first) {
      if (now - waiter.since <= longestWait) return;
      const request = waiter.caller.untouchedRequest;
      if (!request) {
        this.#refusable.remove(waiter.refusable);
        continue;
      }
      const error = request.shed?.(`datasource.${this.#name}`) ?? refusal?.();
      if (!error) return;
      this.#congestion.noteShed(now);
      this.#remove(waiter).refuse(error);
    }
  }
}
