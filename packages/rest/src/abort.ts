import type { TenonError } from '@tenon/core';

type Listener = (reason: unknown) => void;

/** A member of a ring. Nearly all listeners leave again, which a `Set` makes slow, and an array does where they are many. */
class Place {
  readonly listener: Listener | undefined;
  before: Place = this;
  after: Place = this;

  constructor(listener?: Listener) {
    this.listener = listener;
  }

  leave(): void {
    this.before.after = this.after;
    this.after.before = this.before;
    this.before = this;
    this.after = this;
  }
}

/** The giving up of one request, which may never come, and those who wait for it. */
export class Abort {
  reason: TenonError | undefined;
  /** The ring begins after it, and ends before it. */
  #end: Place | undefined;

  /** Calls the listener at once if it has come. @returns a function that removes the listener. */
  listen(listener: Listener): () => void {
    if (this.reason) {
      listener(this.reason);
      return () => {};
    }
    this.#end ??= new Place();
    const place = new Place(listener);
    place.before = this.#end.before;
    place.after = this.#end;
    place.before.after = place;
    this.#end.before = place;
    return () => place.leave();
  }

  /** Only the first reason counts. */
  tell(reason: TenonError): void {
    if (this.reason) return;
    this.reason = reason;
    for (let place = this.#end?.after; place?.listener; place = this.#end?.after) {
      place.leave();
      place.listener(reason);
    }
  }

  /** Whether the error only says that the work was given up because of it. */
  hasCaused(error: unknown): boolean {
    return this.reason !== undefined && (error === this.reason || (error as Error)?.cause === this.reason);
  }
}
