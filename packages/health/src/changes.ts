import type { Logger } from '@tenon/core';
import { refuseOption } from './errors.js';
import type { CheckKind, HealthStatus } from './result.js';

/** Says that a report found a different status than the previous one. In an app, it is the event `health.changed`. */
export interface HealthChange {
  /** The kind of check whose status changed. `overall` is the status of `/health`. */
  readonly kind: CheckKind | 'overall';
  /** The new status. */
  readonly status: HealthStatus;
}

declare module '@tenon/core' {
  interface AppEvents {
    'health.changed': HealthChange;
  }
}

export type ChangeListener = (change: HealthChange) => unknown;

/** Remembers what the reports found, and tells listeners when that changes. */
export class Changes {
  readonly #known = new Map<HealthChange['kind'], { status: HealthStatus; turn: number }>();
  readonly #listeners = new Set<ChangeListener>();
  readonly #logger: Logger;

  constructor(logger: Logger) {
    this.#logger = logger;
  }

  on(listener: ChangeListener): () => void {
    if (typeof listener !== 'function') refuseOption('A listener must be a function.');
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** `turn` orders the reports by their beginning: a slow one must not bring back an older status. */
  note(change: HealthChange, turn: number): void {
    const known = this.#known.get(change.kind) ?? { status: 'UP', turn: 0 };
    if (turn < known.turn) return;
    this.#known.set(change.kind, { status: change.status, turn });
    if (change.status === known.status) return;
    for (const listener of [...this.#listeners]) {
      (async () => listener(change))().catch((err: unknown) => this.#logger.error({ err }, 'A health listener failed'));
    }
  }
}
