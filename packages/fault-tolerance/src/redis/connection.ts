import { isIP } from 'node:net';
import { detached, type Logger } from '@tenon/core';
import { createClient } from 'redis';
import { Alarm } from '../time/alarm.js';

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

// RESP3 lets one connection both listen and ask. The client's own reconnecting would keep an idle process alive.
const open = (url: string) =>
  createClient({
    url,
    RESP: 3,
    disableOfflineQueue: true,
    commandsQueueMaxLength: MOST_PENDING_COMMANDS,
    maintNotifications: 'disabled',
    socket: { reconnectStrategy: false, connectTimeout: CONNECT_MS, ...serverNameOf(new URL(url)) },
  });

/** Neither the client nor `tls.connect` names the host, and a proxy in front of several servers goes by that name. */
function serverNameOf({ protocol, hostname }: URL): { servername?: string } {
  return protocol === 'rediss:' && !isIP(hostname) && !hostname.startsWith('[') ? { servername: hostname } : {};
}

type Client = ReturnType<typeof open>;

/** A connection that is either quick or not used. One that fails or is slow is dropped, and made anew later. */
export class Connection {
  readonly #options: ConnectionOptions;
  readonly #reconnect = new Alarm(() => void this.#connect(false), { keepAlive: false });
  #client: Client | undefined;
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
    if (!client || !this.#isUsable) return undefined;
    return within(client.sendCommand<T>(command), this.#options.timeoutMs, true).catch(
      (error) => void this.#lose(client, error),
    );
  }

  close(): void {
    this.#reconnect.clear();
    this.#drop();
  }

  async #connect(keepAlive: boolean): Promise<void> {
    const { url, channel, timeoutMs, logger, onMessage, onReady } = this.#options;
    const client = open(url);
    this.#client = client;
    client.on('error', (error) => this.#lose(client, error));
    client.unref();
    try {
      const subscribed = client.connect().then(() => client.subscribe(channel, onMessage));
      await within(subscribed, CONNECT_MS, keepAlive);
      // A server that is still slow, or that refuses a script which writes, is not back. No such key exists.
      await within(
        client.sendCommand(['EVAL', "return redis.call('DEL', KEYS[1])", '1', channel]),
        timeoutMs,
        keepAlive,
      );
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
    if (client?.isOpen) client.destroy();
  }
}

function within<T>(answer: Promise<T>, ms: number, keepAlive: boolean): Promise<T> {
  return new Promise((resolve, reject) => {
    // If this process was the slow one, the answer is waiting in the socket, which is read before an immediate runs.
    const timer = setTimeout(() => setImmediate(() => reject(new Error(`Redis did not answer within ${ms} ms.`))), ms);
    if (!keepAlive) timer.unref();
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
