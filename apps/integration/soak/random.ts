import { createHash } from 'node:crypto';

/** Each purpose has a stream of its own, so that the number of requests does not change the order of faults. */
export class Random {
  readonly #stream: string;
  #drawn = 0;

  constructor(seed: number, purpose: string) {
    this.#stream = `${seed} ${purpose}`;
  }

  below(limit: number): number {
    return (
      createHash('sha256')
        .update(`${this.#stream} ${this.#drawn++}`)
        .digest()
        .readUInt32BE() % limit
    );
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.flatMap(() => left.splice(this.below(left.length), 1));
  }
}
