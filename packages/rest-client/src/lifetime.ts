import { TenonError } from '@tenon/core';

export function clientClosed(operation: string): TenonError {
  return new TenonError('TENON_CLIENT_CLOSED', `${operation} was used after its client had been closed.`);
}

/** Counts the calls in flight, so that closing can wait for them. */
export class Lifetime {
  readonly #closing = new AbortController();
  readonly #release: (() => Promise<void>) | undefined;
  #running = 0;
  #onIdle: (() => void) | undefined;
  #closed: Promise<void> | undefined;

  constructor(release?: () => Promise<void>) {
    this.#release = release;
  }

  /** Aborts as soon as closing begins. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  requireOpen(operation: string): void {
    if (this.#closed) throw clientClosed(operation);
  }

  enter(operation: string): void {
    this.requireOpen(operation);
    this.#running++;
  }

  leave(): void {
    if (--this.#running === 0) this.#onIdle?.();
  }

  close(): Promise<void> {
    this.#closed ??= new Promise<void>((resolve) => {
      this.#onIdle = resolve;
      if (this.#running === 0) resolve();
    }).then(this.#release);
    this.#closing.abort(clientClosed('A stream'));
    return this.#closed;
  }
}
