/** Sorting pays only after some searches. */
const SCANS = 4;

/** Finds the items whose text has a prefix. Many searches together take about as long as one sort. */
export class PrefixSearch<T> {
  readonly #items: readonly T[];
  readonly #textOf: (item: T) => string;
  #sorted: { readonly text: string; readonly index: number }[] | undefined;
  #searches = 0;

  constructor(items: readonly T[], textOf: (item: T) => string) {
    this.#items = items;
    this.#textOf = textOf;
  }

  /** In the order in which they were given. */
  find(prefix: string): T[] {
    if (++this.#searches <= SCANS) return this.#items.filter((item) => this.#textOf(item).startsWith(prefix));
    this.#sorted ??= this.#items
      .map((item, index) => ({ text: this.#textOf(item), index }))
      .sort((a, b) => (a.text < b.text ? -1 : Number(a.text > b.text)));
    const sorted = this.#sorted;
    const start = firstIndex(sorted, ({ text }) => text >= prefix);
    const end = firstIndex(sorted, ({ text }) => text >= prefix && !text.startsWith(prefix));
    const found = sorted.slice(start, end).sort((a, b) => a.index - b.index);
    return found.map(({ index }) => this.#items[index] as T);
  }
}

/** `holds` must be false up to some item, and true from there on. */
function firstIndex<T>(items: readonly T[], holds: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}
