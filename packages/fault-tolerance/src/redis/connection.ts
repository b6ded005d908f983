import { detached, type Logger } from '@tenon/core';
import { Alarm } from '../time/alarm.js';
import { type Client, openClient } from './client.js';
import { within } from './within.js';

export interface ConnectionOptions {
  readonly url: string;
  /** The longest wait for an answer. */
  readonly timeoutMs: number;
  readonly logger: Logger;
  readonly channel: string;
  onMessage(message: string): void;
  /** Runs each time that Redis has become usable. */
  onReady(): Promise<unknown>;
}

const CONNECT_MS = 3000;
const RECONNECT_MS = 1000;
const MOST_PENDING_COMMANDS = 10_000;
/** A socket's buffer takes about this many commands at once. Each further lot may need a turn of the event loop. */
const COMMANDS_PER_TURN = 32;
/** Enough turns for a name lookup, the handshakes and the subscription. */
const MOST_PARTS = 10;

/** A connection that is either quick or not used. One that fails or is slow is dropped, and made anew later. */
export class Connection {
  readonly #options: ConnectionOptions;
  readonly #reconnect = new Alarm(() => void this.#connect(false), { keepAlive: false });
  #client: Client | undefined;
  #pending = 0;
  #isUsable = false;
  #isAway = false;

  constructor(options: ConnectionOptions) {
    this.#options = options;
  }

  /** Resolves once the first try has succeeded or failed. */
  start(): Promise<void> {
    return detached(() => this.#connect(true));
  }

  /** Gives `undefined` at once while Redis is away, and resolves to it if Redis fails or is slow now. */
  ask<T>(command: readonly string[]): Promise<T | undefined> | undefined {
    const client = this.#client;
    // So many at once say nothing about Redis, so the connection stays.
    if (!client || !this.#isUsable || this.#pending >= MOST_PENDING_COMMANDS) return undefined;
    const parts = Math.min(Math.ceil(++this.#pending / COMMANDS_PER_TURN), MOST_PARTS);
    return within(client.send<T>(command), { ms: this.#options.timeoutMs, parts, keepAlive: true })
      .catch((error) => void this.#lose(client, error))
      .finally(() => this.#pending--);
  }

  close(): void {
    this.#reconnect.clear();
    this.#drop();
  }

  async #connect(keepAlive: boolean): Promise<void> {
    const { url, channel, timeoutMs, logger, onMessage, onReady } = this.#options;
    const client: Client = openClient(url, (error) => this.#lose(client, error));
    this.#client = client;
    try {
      await within(client.connect(channel, onMessage), { ms: CONNECT_MS, parts: MOST_PARTS, keepAlive });
      // A server that is still slow, or that refuses a script which writes, is not back. No such key exists.
      const probe = client.send(['EVAL', "return redis.call('DEL', KEYS[1])", '1', channel]);
      await within(probe, { ms: timeoutMs, parts: 1, keepAlive });
    } catch (error) {
      return this.#lose(client, error);
    }
    if (client !== this.#client) return;
    this.#isUsable = true;
    if (this.#isAway) logger.info('Redis is back, so fault tolerance state is shared again');
    this.#isAway = false;
    await onReady();
  }

  #lose(client: Client, err: unknown): void {
    if (client !== this.#client) return;
    this.#drop();
    this.#reconnect.set(performance.now() + RECONNECT_MS);
    if (this.#isAway) return;
    this.#isAway = true;
    this.#options.logger.warn({ err }, 'Redis is slow or away, so fault tolerance goes on with local state');
  }

  #drop(): void {
    const client = this.#client;
    this.#client = undefined;
    this.#isUsable = false;
    client?.destroy();
  }
}
