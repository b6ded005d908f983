import { detached, type Logger, StartupError } from '@tenon/core';
import type { SourceFactory } from '../loading/options.js';
import { type ConfigSource, notifier } from '../source.js';
import { Client } from './client.js';
import type { CheckedOptions } from './options.js';

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 30_000;

export interface Session {
  readonly client: Client;
  /** With a final slash. */
  readonly prefix: string;
  /** Takes all that the server has under the prefix, by the server's names. */
  publish(entries: ReadonlyMap<string, string>): void;
  /** Ends early when the source is closed. */
  pause(ms: number): Promise<void>;
}

/** Loads the prefix, and follows it until the connection fails. */
export type Follow = (session: Session) => Promise<never>;

export function remoteSource(options: CheckedOptions, follow: Follow): SourceFactory {
  return (_settings, logger) => detached(() => new RemoteSource(options, logger).start(follow));
}

class RemoteSource implements ConfigSource {
  readonly name: string;
  readonly ordinal: number;
  readonly #options: CheckedOptions;
  readonly #logger: Logger;
  readonly #changes = notifier();
  readonly #closing = new AbortController();
  readonly onChange = this.#changes.onChange;
  #values = new Map<string, string>();
  #state: 'starting' | 'following' | 'away' = 'starting';

  constructor(options: CheckedOptions, logger: Logger) {
    this.name = options.name;
    this.ordinal = options.ordinal;
    this.#options = options;
    this.#logger = logger;
  }

  get(key: string): string | undefined {
    return this.#values.get(key);
  }

  keys(): Iterable<string> {
    return this.#values.keys();
  }

  close(): void {
    this.#closing.abort();
  }

  start(follow: Follow): Promise<ConfigSource> {
    return new Promise((resolve, reject) => this.#run(follow, () => resolve(this)).catch(reject));
  }

  async #run(follow: Follow, onStarted: () => void): Promise<void> {
    const { urls, prefix, optional, tls, timeoutMs } = this.#options;
    const { signal } = this.#closing;
    const publish = (entries: ReadonlyMap<string, string>): void => {
      this.#publish(entries);
      onStarted();
    };
    const clientOptions = { timeoutMs, tls, signal, isBackground: () => this.#state !== 'starting' };

    for (let retryMs = FIRST_RETRY_MS; !signal.aborted; retryMs = Math.min(retryMs * 2, LONGEST_RETRY_MS)) {
      const reasons: string[] = [];
      for (const url of urls) {
        const began = performance.now();
        const session = { client: new Client(url, clientOptions), prefix, publish, pause: this.#pause };
        const failure = await follow(session).catch((error: NodeJS.ErrnoException) => error);
        if (signal.aborted) return;
        // The origin has no password in it.
        reasons.push(`${url.origin}: ${failure.message || failure.code}`);
        // A server that accepts and then drops each connection must not be called at the fastest rate.
        if (this.#state === 'following' && performance.now() - began > retryMs) retryMs = FIRST_RETRY_MS;
      }
      const reason = reasons.join('; ');
      if (this.#state === 'starting' && !optional) {
        const message = `It cannot be loaded (${reason}). Check the server, or mark the source "optional".`;
        throw new StartupError([{ code: 'TENON_CONFIG_UNAVAILABLE', where: this.name, message }]);
      }
      if (this.#state !== 'away') {
        this.#logger.warn({ source: this.name, reason }, 'A config server is away; its values stay as they are');
      }
      this.#state = 'away';
      onStarted();
      // With jitter, so that a fleet does not come back all at once.
      await this.#pause(retryMs * (0.75 + Math.random() / 4));
    }
  }

  #publish(entries: ReadonlyMap<string, string>): void {
    if (this.#state === 'away') this.#logger.info({ source: this.name }, 'A config server is back');
    this.#state = 'following';
    const values = new Map<string, string>();
    for (const [path, value] of entries) {
      const name = path.slice(this.#options.prefix.length);
      // Tools make an entry for each folder.
      if (name !== '' && !name.endsWith('/')) values.set(name.replaceAll('/', '.'), value);
    }
    const before = this.#values;
    this.#values = values;
    if (values.size !== before.size || [...values].some(([key, value]) => before.get(key) !== value)) {
      this.#changes.notify();
    }
  }

  readonly #pause = (ms: number): Promise<void> =>
    new Promise((resolve) => {
      const { signal } = this.#closing;
      const end = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', end);
        resolve();
      };
      const timer = setTimeout(end, ms).unref();
      signal.addEventListener('abort', end);
    });
}
