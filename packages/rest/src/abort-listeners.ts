type Listener = (reason: unknown) => void;

/**
 * Those who wait for one abort. Nearly all leave again within the request, which a `Set` makes slow, and an array would
 * where they are many. So they stand in a ring, of which the first member has no listener.
 */
export class AbortListeners {
  #before: AbortListeners = this;
  #after: AbortListeners = this;
  #listener: Listener | undefined;

  /** @returns a function that removes the listener. */
  add(listener: Listener): () => void {
    const member = new AbortListeners();
    member.#listener = listener;
    member.#before = this.#before;
    member.#after = this;
    this.#before.#after = member;
    this.#before = member;
    return () => member.#leave();
  }

  /** In the order of their coming, and once. */
  tell(reason: unknown): void {
    for (let member = this.#after; member !== this; member = this.#after) {
      member.#leave();
      member.#listener?.(reason);
    }
  }

  #leave(): void {
    this.#before.#after = this.#after;
    this.#after.#before = this.#before;
    this.#before = this;
    this.#after = this;
  }
}
