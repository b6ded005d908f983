const CHUNKS_PER_BATCH = 1024;

/**
 * Gathers a body. Its sender chooses the size of the chunks, and each costs a few hundred bytes of heap however short
 * it is, so a plain list of them would not be bounded by a limit on bytes.
 */
export class ByteCollector {
  #batches: Buffer[] = [];
  #recent: Uint8Array[] = [];

  add(chunk: Uint8Array): void {
    if (this.#recent.push(chunk) < CHUNKS_PER_BATCH) return;
    this.#batches.push(Buffer.concat(this.#recent));
    this.#recent = [];
  }

  /** Gives all that was added, and forgets it. A single `Buffer` is not copied. */
  take(): Buffer {
    const all = this.#batches.length === 0 ? this.#recent : [...this.#batches, ...this.#recent];
    this.clear();
    return all.length === 1 && Buffer.isBuffer(all[0]) ? all[0] : Buffer.concat(all);
  }

  clear(): void {
    this.#batches = [];
    this.#recent = [];
  }
}
