import { type ServerExchange, type ServerFilter, ServerFilterPriorities } from '@tenon/core';
import { onResponseClose } from '@tenon/core/support';
import type { Tally, TrafficView } from './views.js';

const WINDOW_SECONDS = 300;
/** Durations are counted in steps of this ratio, so that a few hundred counters cover microseconds to days. */
const STEP = 1.04;
const SHORTEST_MS = 0.01;
/** A host's route may take any method, so clients could otherwise make the list grow. */
const MOST_HOST_ROUTES = 1000;

class Counts {
  requests = 0;
  refused = 0;
  failed = 0;
  abandoned = 0;
  readonly #byStep = new Map<number, number>();

  record(status: number | undefined, duration: number): void {
    this.requests++;
    if (status === undefined) this.abandoned++;
    else if (status >= 500) this.failed++;
    else if (status >= 400) this.refused++;
    this.#count(Math.round(Math.log(Math.max(duration, SHORTEST_MS)) / Math.log(STEP)), 1);
  }

  merge(other: Counts): void {
    this.requests += other.requests;
    this.refused += other.refused;
    this.failed += other.failed;
    this.abandoned += other.abandoned;
    for (const [step, count] of other.#byStep) this.#count(step, count);
  }

  tally(): Tally {
    const { requests, refused, failed, abandoned } = this;
    return { requests, refused, failed, abandoned, p50: this.#percentile(0.5), p95: this.#percentile(0.95) };
  }

  #count(step: number, count: number): void {
    this.#byStep.set(step, (this.#byStep.get(step) ?? 0) + count);
  }

  #percentile(share: number): number | null {
    let seen = 0;
    for (const [step, count] of [...this.#byStep].sort(([a], [b]) => a - b)) {
      seen += count;
      if (seen >= this.requests * share) return Number((STEP ** step).toPrecision(3));
    }
    return null;
  }
}

/** Counts the application's requests. Those to management routes, the console's own among them, pass no such filter. */
export class Traffic {
  readonly filter: ServerFilter = {
    priority: ServerFilterPriorities.console,
    around: async (exchange, next) => {
      const start = performance.now();
      const { request, response } = exchange;
      let hasLeft = false;
      // Counted at once, since its handler may hang on, or still write an answer that nobody reads.
      onResponseClose(request, response, () => {
        hasLeft = !response.headersSent;
        if (hasLeft) this.#record(exchange, undefined, performance.now() - start);
      });
      await next();
      if (!hasLeft)
        this.#record(exchange, response.headersSent ? response.statusCode : undefined, performance.now() - start);
    },
  };
  /** A ring, in which each second takes the place of the one a window earlier. */
  readonly #seconds: { readonly second: number; readonly counts: Counts }[] = [];
  readonly #routes = new Map<string, Counts>();
  readonly #hostRoutes = new Map<string, Counts>();

  view(): TrafficView {
    const first = currentSecond() - WINDOW_SECONDS + 1;
    const total = new Counts();
    const seconds = Array.from({ length: WINDOW_SECONDS }, (_, index) => {
      const counts = this.#countsAt(first + index) ?? new Counts();
      total.merge(counts);
      return { time: (first + index) * 1000, ...counts.tally() };
    });
    return { seconds, total: total.tally(), routes: talliesOf(this.#routes), hostRoutes: talliesOf(this.#hostRoutes) };
  }

  #countsAt(second: number): Counts | undefined {
    const slot = this.#seconds[second % WINDOW_SECONDS];
    return slot?.second === second ? slot.counts : undefined;
  }

  #record(
    { request, endpoint, route, isHostRoute }: ServerExchange,
    status: number | undefined,
    duration: number,
  ): void {
    const second = currentSecond();
    const counts = this.#countsAt(second) ?? new Counts();
    this.#seconds[second % WINDOW_SECONDS] = { second, counts };
    counts.record(status, duration);
    if (endpoint) countsIn(this.#routes, `${endpoint.method} ${endpoint.path}`).record(status, duration);
    else if (route && isHostRoute) this.#countsOfHost(`${request.method} ${route}`)?.record(status, duration);
  }

  #countsOfHost(route: string): Counts | undefined {
    const routes = this.#hostRoutes;
    return routes.size < MOST_HOST_ROUTES ? countsIn(routes, route) : routes.get(route);
  }
}

function countsIn(routes: Map<string, Counts>, route: string): Counts {
  const counts = routes.get(route) ?? new Counts();
  routes.set(route, counts);
  return counts;
}

const talliesOf = (routes: Map<string, Counts>): Record<string, Tally> =>
  Object.fromEntries(Array.from(routes, ([route, counts]) => [route, counts.tally()]));

const currentSecond = (): number => Math.floor(Date.now() / 1000);
