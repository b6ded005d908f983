/** Where one item stands in a line. */
export interface Place<Item> {
  readonly item: Item;
  before: Place<Item> | undefined;
  after: Place<Item> | undefined;
}

/**
 * Items in the order of their coming, of which any may leave early. It is not a `Set`: each table that a busy one
 * outgrows points to the next, and so keeps those who have left, with their requests, until a full collection.
 */
export class Line<Item> {
  #first: Place<Item> | undefined;
  #last: Place<Item> | undefined;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  get first(): Item | undefined {
    return this.#first?.item;
  }

  add(item: Item): Place<Item> {
    const place: Place<Item> = { item, before: this.#last, after: undefined };
    if (this.#last) this.#last.after = place;
    else this.#first = place;
    this.#last = place;
    this.#size++;
    return place;
  }

  /** @returns false, and does nothing, for a place that has been left. */
  remove(place: Place<Item> | undefined): boolean {
    if (!place || (!place.before && place !== this.#first)) return false;
    const { before, after } = place;
    if (before) before.after = after;
    else this.#first = after;
    if (after) after.before = before;
    else this.#last = before;
    place.before = undefined;
    place.after = undefined;
    this.#size--;
    return true;
  }
}
