import type { JwtPrincipal } from './caller.js';
import type { KeySource } from './keys/source.js';
import type { Key } from './keys/text.js';

/** A key that opened a token, and where it came from. */
export interface KeyUse {
  readonly source: KeySource;
  readonly key: Key;
}

/**
 * Hashing text costs more than all else in a look-up, so the key is a number. A token ends in a signature or a tag,
 * whose last characters may be filler; the eight before those give 48 random bits.
 */
function tailOf(token: string): number {
  let tail = 0;
  for (let at = token.length - 12; at < token.length - 4; at++) tail = tail * 90 + token.charCodeAt(at);
  return tail;
}

/** The callers of the tokens used most lately. It knows nothing of time claims. */
export class TokenCache {
  readonly #entries = new Map<number, { caller: JwtPrincipal; uses: readonly KeyUse[] }>();
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get(token: string): JwtPrincipal | undefined {
    const tail = tailOf(String(token));
    const entry = this.#entries.get(tail);
    if (!entry || entry.caller.rawToken !== token) return undefined;
    this.#entries.delete(tail);
    // Asked each time: keys grow old, and one may have been withdrawn while this token was being verified.
    for (const { source, key } of entry.uses) if (!source.trusts(key)) return undefined;
    this.#entries.set(tail, entry);
    return entry.caller;
  }

  set(caller: JwtPrincipal, uses: readonly KeyUse[]): void {
    this.#entries.set(tailOf(caller.rawToken), { caller, uses });
    if (this.#entries.size > this.#limit) this.#entries.delete(this.#entries.keys().next().value as number);
  }

  clear(): void {
    this.#entries.clear();
  }
}
