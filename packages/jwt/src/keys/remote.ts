import { detached, TenonError } from '@tenon/core';
import { holdingProcess } from './process-hold.js';
import type { KeyOptions, KeySource } from './source.js';
import { type Key, parseKeys, selectKeys, type Wanted } from './text.js';

const FRESH_MS = 600_000;
/** The pauses between fetches, so that tokens with made-up key ids cannot flood the key server. */
const PAUSE_WITH_KEYS_MS = 30_000;
const PAUSE_WITHOUT_KEYS_MS = 1000;

const isSame = (a: Key, b: Key): boolean =>
  a.id === b.id && String(a.algorithms) === String(b.algorithms) && a.key.equals(b.key);

/**
 * Keys from a URL, fetched again when a token needs it and never by a timer. jose's own remote set reads only JWKS,
 * and cannot go on with its last keys while the server is down.
 */
export class RemoteKeys implements KeySource {
  readonly #url: URL;
  readonly #read: () => Promise<string>;
  readonly #options: KeyOptions;
  #keys: readonly Key[] = [];
  #loadedAt = Number.NEGATIVE_INFINITY;
  #attemptedAt = Number.NEGATIVE_INFINITY;
  #refreshing: Promise<void> | undefined;

  constructor(url: URL, read: () => Promise<string>, options: KeyOptions) {
    this.#url = url;
    this.#read = read;
    this.#options = options;
  }

  /** A server that is down may come up, so that is only logged. One that serves something else is a mistake. */
  async open(): Promise<void> {
    await holdingProcess(this.#load()).catch((error: unknown) => {
      if (error instanceof TenonError && error.code === 'TENON_JWT_BAD_KEY') throw error;
      this.#noteFailure(error);
    });
  }

  trusts(key: Key): boolean {
    return this.#keys.includes(key) && this.#canServe();
  }

  async keysFor(wanted: Wanted): Promise<readonly Key[]> {
    const known = selectKeys(this.#keys, wanted);
    if (known.length > 0 && this.#canServe()) return known;
    this.#refresh();
    const latest = await this.latestKeysFor(wanted);
    if (this.#isUsable()) return latest;
    const httpProblem = { status: 503, detail: 'Tokens cannot be verified at the moment.' };
    const message = 'There are no keys to verify tokens with. Check the key server; the log says how it failed.';
    throw new TenonError('TENON_JWT_KEYS_UNAVAILABLE', message, { httpProblem });
  }

  async latestKeysFor(wanted: Wanted): Promise<readonly Key[]> {
    if (this.#refreshing) await holdingProcess(this.#refreshing);
    return selectKeys(this.#keys, wanted);
  }

  /** Old keys serve while they are fetched again, or a silent server would hold up every request. */
  #canServe(): boolean {
    // With little or no grace, the fetch begins early enough to end before the keys do.
    if (this.#age() < FRESH_MS + Math.min(0, this.#options.graceMs - PAUSE_WITH_KEYS_MS)) return true;
    if (!this.#isUsable()) return false;
    this.#refresh();
    return true;
  }

  /** Absolute, as is the pause, so that a clock that is set back does not stop all fetching. */
  #age(): number {
    return Math.abs(this.#options.clock() - this.#loadedAt);
  }

  #isUsable(): boolean {
    return this.#age() < FRESH_MS + this.#options.graceMs;
  }

  #refresh(): void {
    const pause = this.#isUsable() ? PAUSE_WITH_KEYS_MS : PAUSE_WITHOUT_KEYS_MS;
    if (this.#refreshing || !(Math.abs(this.#options.clock() - this.#attemptedAt) >= pause)) return;
    this.#refreshing = detached(() =>
      this.#load()
        .catch((error: unknown) => this.#noteFailure(error))
        // Only a logger that throws gets here, and nobody may be waiting.
        .catch(() => {})
        .finally(() => {
          this.#refreshing = undefined;
        }),
    );
  }

  async #load(): Promise<void> {
    const { purpose, clock, logger, onWithdrawn } = this.#options;
    this.#attemptedAt = clock();
    // RFC 7517, section 5. The issuer's one legacy key must not shut out the tokens of all its others.
    const skip = (err: unknown): void => logger.warn({ err }, 'The key server has a key that cannot be used');
    const fetched = parseKeys(await this.#read(), purpose, skip);
    const old = this.#keys;
    // A key that stays keeps its identity, and so the tokens that it verified stay remembered.
    this.#keys = fetched.map((one) => old.find((known) => isSame(known, one)) ?? one);
    this.#loadedAt = clock();
    if (old.some((key) => !this.#keys.includes(key))) onWithdrawn();
    if (fetched.length === 0) logger.warn({ ...purpose }, 'The key server has no key for the JWT algorithm');
  }

  #noteFailure(err: unknown): void {
    // Without the query, which may hold a secret.
    const location = `${this.#url.origin}${this.#url.pathname}`;
    this.#options.logger.warn({ err, location }, 'The JWT keys could not be fetched');
  }
}
