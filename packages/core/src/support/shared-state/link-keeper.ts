import { detached } from '../../context/call-context.js';
import { Watchdog } from './watchdog.js';

const HEARTBEAT_MS = 1000;
const RECONNECT_MS = 500;
/** A name lookup, the handshakes and the login take more than one answer does. */
const SHORTEST_CONNECT_MS = 5000;

/** One try at a connection. It is never used again once it was lost. */
export interface Link {
  open(): Promise<unknown>;
  ping(): Promise<unknown>;
  /** Ends whatever still runs, `open` too. It never rejects. */
  close(): unknown;
}

/** What a link tells its keeper. */
export interface LinkEvents {
  onLost(error: unknown): void;
}

export interface KeeperOptions<L> {
  /** For how many milliseconds the server may be silent while an answer is due. */
  readonly timeout: number;
  /** Is called for each try at a connection. */
  createLink(events: LinkEvents): L;
  /** Is called each time that a link has opened. */
  onUp(link: L): void;
  /** Also for each failed try at a connection. */
  onDown(error: unknown): void;
}

interface Try<L> {
  readonly link: L;
  readonly watchdog: Watchdog;
  /** Each ends the wait for one answer. */
  readonly waits: Set<(error: unknown) => void>;
  isOpen: boolean;
}

const silence = (ms: number): Error => new Error(`It has not answered for ${ms} ms.`);

/** Keeps a link that either answers or is not used. One that breaks or falls silent is closed, and made anew. */
export class LinkKeeper<L extends Link> {
  /** Why the link was lost, or the last try failed. */
  failure: unknown;
  readonly #options: KeeperOptions<L>;
  #try: Try<L> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #closing: unknown;
  #isClosed = false;

  constructor(options: KeeperOptions<L>) {
    this.#options = options;
  }

  /** `undefined` while the server is away. */
  get link(): L | undefined {
    return this.#try?.isOpen ? this.#try.link : undefined;
  }

  /** Resolves once the first try has succeeded or failed. */
  start(): Promise<void> {
    return detached(() => this.#connect());
  }

  /** Rejects at once while the server is away, and as soon as the link is lost. */
  ask<T>(question: (link: L) => Promise<T>): Promise<T> {
    const current = this.#try;
    if (!current?.isOpen) return Promise.reject(this.failure ?? new Error('It is not connected.'));
    return untilLost(current, () => current.watchdog.watch(() => question(current.link)));
  }

  /** Gives the link up, unless it was replaced already. */
  lose(link: L, error: unknown): void {
    if (link !== this.#try?.link) return;
    this.#drop(error);
    detached(() => {
      this.#timer = setTimeout(() => void this.#connect(), RECONNECT_MS * (0.5 + Math.random())).unref();
      this.#options.onDown(error);
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#drop(new Error('The connection was closed.'));
    await this.#closing;
  }

  async #connect(): Promise<void> {
    if (this.#isClosed) return;
    const { timeout, createLink, onUp } = this.#options;
    const link: L = createLink({ onLost: (error) => this.lose(link, error) });
    const watchdogOf = (ms: number): Watchdog => new Watchdog(ms, () => this.lose(link, silence(ms)));
    const current: Try<L> = { link, watchdog: watchdogOf(timeout), waits: new Set(), isOpen: false };
    const opening = watchdogOf(Math.max(timeout, SHORTEST_CONNECT_MS));
    this.#try = current;
    try {
      await untilLost(current, () => opening.watch(() => link.open()));
    } catch (error) {
      return this.lose(link, error);
    } finally {
      opening.stop();
    }
    if (current !== this.#try) return;
    current.isOpen = true;
    this.failure = undefined;
    this.#beatLater(link);
    onUp(link);
  }

  #beatLater(link: L): void {
    const beat = (): unknown =>
      this.ask(() => link.ping()).then(
        () => link === this.link && this.#beatLater(link),
        (error) => this.lose(link, error),
      );
    this.#timer = setTimeout(beat, HEARTBEAT_MS).unref();
  }

  #drop(error: unknown): void {
    const dropped = this.#try;
    this.#try = undefined;
    this.failure = error;
    clearTimeout(this.#timer);
    if (!dropped) return;
    dropped.watchdog.stop();
    for (const endWait of dropped.waits) endWait(error);
    this.#closing = dropped.link.close();
  }
}

function untilLost<T>({ waits }: Try<unknown>, work: () => Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    waits.add(reject);
    void work()
      .then(resolve, reject)
      .then(() => waits.delete(reject));
  });
}
