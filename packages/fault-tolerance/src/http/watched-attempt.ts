import {
  currentRequestWatcher,
  type RequestEnd,
  type RequestWatcher,
  type WatchedRequest,
  withRequestWatcher,
} from '@tenon/core/support';
import type { Step } from '../strategy.js';
import type { Scope } from '../time/scope.js';
import { Requests } from './requests.js';

/** An attempt as a REST client sees it. It passes what it hears on to the attempt of any policy further out. */
class WatchedAttempt implements RequestWatcher {
  readonly #requests: Requests;
  readonly #scope: Scope;
  readonly #attempt: number;
  readonly #outer: RequestWatcher | undefined;

  constructor(requests: Requests, scope: Scope, attempt: number) {
    this.#requests = requests;
    this.#scope = scope;
    this.#attempt = attempt;
    // Work that schedules itself again would otherwise keep all its forerunners.
    let outer = currentRequestWatcher();
    while (outer instanceof WatchedAttempt && outer.#hasLapsed) outer = outer.#outer;
    this.#outer = outer;
  }

  /** What the last attempt leaves running is its own business. What an earlier one does could still be a repeat. */
  get #hasLapsed(): boolean {
    return this.#requests.isOver && this.#attempt === this.#requests.latest && this.#scope.workEnded;
  }

  get signal(): AbortSignal | undefined {
    return this.#scope.workEnded ? this.#outer?.signal : this.#scope.signal;
  }

  keyFor(operation: string, input: object, fresh: string): string {
    const make = (): string => this.#outer?.keyFor(operation, input, fresh) ?? fresh;
    return this.#hasLapsed ? make() : this.#requests.keyFor(this.#attempt, operation, input, make);
  }

  begin(request: WatchedRequest): RequestEnd {
    const own = this.#hasLapsed ? undefined : this.#requests.begin(this.#attempt, request);
    const outer = this.#outer?.begin(request);
    return (error, response) => {
      own?.(error, response);
      outer?.(error, response);
    };
  }
}

/** Runs the work of one attempt in sight of the clients that it uses. */
export function watched<T>(requests: Requests, scope: Scope, attempt: number, work: () => T): T {
  requests.latest = Math.max(requests.latest, attempt);
  return withRequestWatcher(new WatchedAttempt(requests, scope, attempt), work);
}

/** The step of an `HttpPolicy`. It only gives the call its `requests`, which Retry, Hedge and the breaker consult. */
export function keepingRequests(method: string, next: Step): Step {
  return (call, scope, attempt, done) => {
    const requests = new Requests(method);
    call.requests = requests;
    next(call, scope, attempt, (failed, outcome) => {
      requests.isOver = true;
      done(failed, outcome);
    });
  };
}
