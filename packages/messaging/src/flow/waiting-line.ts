import { onAbort } from '@tenon/core/support';

interface Place<T> {
  readonly item: T;
  stopListening?: (() => void) | undefined;
  ahead: Place<T> | undefined;
  behind: Place<T> | undefined;
}

/** First come, first served, and an abort leaves from anywhere. Every step takes constant time. */
export class WaitingLine<T> {
  readonly #onAbort: (item: T, reason: unknown) => void;
  #first: Place<T> | undefined;
  #last: Place<T> | undefined;
  #length = 0;

  constructor(onAbort: (item: T, reason: unknown) => void) {
    this.#onAbort = onAbort;
  }

  get length(): number {
    return this.#length;
  }

  push(item: T, signal?: AbortSignal): void {
    const place: Place<T> = { item, ahead: this.#last, behind: undefined };
    if (this.#last) this.#last.behind = place;
    else this.#first = place;
    this.#last = place;
    this.#length++;
    place.stopListening = signal && onAbort(signal, (reason) => this.#onAbort(this.#remove(place), reason));
  }

  shift(): T | undefined {
    return this.#first && this.#remove(this.#first);
  }

  /** Empties it, and gives what it held. */
  clear(): T[] {
    return Array.from({ length: this.#length }, () => this.shift() as T);
  }

  #remove(place: Place<T>): T {
    const { item, ahead, behind } = place;
    if (ahead) ahead.behind = behind;
    else this.#first = behind;
    if (behind) behind.ahead = ahead;
    else this.#last = ahead;
    this.#length--;
    place.stopListening?.();
    return item;
  }
}
