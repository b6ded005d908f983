import type { Logger } from '@tenon/core';

const MAX_KEYS_NAMED = 20;

/** Gathers warnings, so that each cause is logged once for a file, with the keys that it concerns. */
export class Warnings {
  readonly #found = new Map<string, { file: string; message: string; keys: Set<string> }>();

  add(file: string, message: string, key?: string): void {
    const id = `${file}\n${message}`;
    const warning = this.#found.get(id) ?? { file, message, keys: new Set() };
    this.#found.set(id, warning);
    if (key !== undefined && warning.keys.size < MAX_KEYS_NAMED) warning.keys.add(key);
  }

  log(logger: Logger): void {
    for (const { file, message, keys } of this.#found.values()) {
      logger.warn({ file, ...(keys.size > 0 && { keys: [...keys] }) }, message);
    }
  }
}
