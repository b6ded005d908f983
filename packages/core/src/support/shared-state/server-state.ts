import { detached } from '../../context/call-context.js';
import type { Logger } from '../../context/logger.js';
import type { Meter } from '../../ports/meter.js';
import {
  checkedSubscriber,
  checkedText,
  checkedTtl,
  escapeUnit,
  stateUnavailable,
  storedKey,
} from '../../ports/shared-state-rules.js';
import type { SharedState } from '../../ports/shared-state-types.js';
import { type LinkEvents, LinkKeeper } from './link-keeper.js';
import { type Operation, type OutageLog, reasonOf, StateReport } from './report.js';
import type { StateLink, StateServer } from './state-link.js';
import { Subscriptions } from './subscriptions.js';

const MOST_PENDING = 10_000;
const MOST_TOPICS_SHOWN = 100;

export interface ServerStateOptions {
  /** Keeps apart the state of services that share a server. The default is `default`. */
  readonly namespace?: string | undefined;
  /** For how many milliseconds the server may be silent while an answer is due. */
  readonly timeout: number;
  /** Gets outages and failed operations. */
  readonly logger: Logger;
  /** Gets the `shared.state` metrics. */
  readonly meter?: Meter | undefined;
  /** In place of the lines for an outage, where the provider has one for all its connections. */
  readonly outageLog?: OutageLog;
}

/** Text that survives UTF-8. With the `u` flag, the range matches only half of a pair. This is a stored format. */
const storedText = (text: unknown, role: string): string =>
  checkedText(text, role).replace(/[\0%\ud800-\udfff]/gu, escapeUnit);

const textOf = (stored: string): string =>
  stored.replace(/%([\da-f]{4})/g, (_, digits) => String.fromCharCode(Number.parseInt(digits, 16)));

/** Makes the shared state of a provider's links: it checks and encodes, bounds the waiting, and reconnects. */
export class ServerState {
  /** It connects on first use, unless `start` was called before. */
  readonly state: SharedState = {
    isShared: true,
    get: async (key) => {
      const stored = storedKey(key);
      const value = await this.#run('get', (link) => link.get(stored));
      return value === undefined ? undefined : textOf(value);
    },
    set: async (key, value, ttl) => {
      const given = [storedKey(key), storedText(value, 'a value'), checkedTtl(ttl)] as const;
      await this.#run('set', (link) => link.set(...given));
    },
    delete: async (key) => {
      const stored = storedKey(key);
      await this.#run('delete', (link) => link.delete(stored));
    },
    swap: async (key, change) => {
      const stored = storedKey(key);
      const from = change.from === undefined ? undefined : storedText(change.from, '"from"');
      const to =
        change.to === undefined
          ? { to: undefined }
          : { to: storedText(change.to, '"to"'), ttl: checkedTtl(change.ttl) };
      return this.#run('swap', (link) => link.swap(stored, { from, ...to }));
    },
    count: async (key, ttl) => {
      const given = [storedKey(key), checkedTtl(ttl)] as const;
      const { value, expiresIn } = await this.#run('count', (link) => link.count(...given));
      return { value, expiresIn: Math.max(1, expiresIn) };
    },
    publish: async (topic, text) => {
      const given = [storedKey(topic, 'a topic'), storedText(text, 'a message')] as const;
      await this.#run('publish', (link) => link.publish(...given));
    },
    subscribe: async (topic, subscriber) => {
      const given = [storedKey(topic, 'a topic'), checkedSubscriber(subscriber)] as const;
      await this.#connect();
      return this.#subscriptions.add(...given);
    },
  };

  readonly #server: StateServer;
  readonly #namespace: string;
  readonly #keeper: LinkKeeper<StateLink>;
  readonly #subscriptions: Subscriptions;
  readonly #report: StateReport;
  readonly #pending = new Set<Promise<unknown>>();
  #firstTry: Promise<void> | undefined;
  #hasTried = false;
  #closed: Promise<void> | undefined;

  constructor(server: StateServer, options: ServerStateOptions) {
    const { namespace = 'default', timeout, logger } = options;
    const subscriptions = new Subscriptions({ logger, timeout, lose: (link, error) => this.#keeper.lose(link, error) });
    const report = new StateReport(server, options);
    const createLink = ({ onLost }: LinkEvents): StateLink => {
      const link = server.createLink({
        namespace: storedKey(namespace).replaceAll(':', escapeUnit),
        onLost,
        onMessage: (topic, text) => subscriptions.deliver(link, topic, textOf(text)),
      });
      return link;
    };
    this.#keeper = new LinkKeeper({
      timeout,
      createLink,
      onUp(link) {
        report.noteUp();
        subscriptions.resume(link);
      },
      onDown(error) {
        report.noteDown(error);
        subscriptions.interrupt();
      },
    });
    this.#server = server;
    this.#namespace = namespace;
    this.#subscriptions = subscriptions;
    this.#report = report;
  }

  /** Resolves once the first try has ended. A server that is away is no failure, but one that refuses us is. */
  async start(): Promise<void> {
    await this.#connect();
    const { link, failure } = this.#keeper;
    if (!link && this.#server.isLasting(failure)) throw this.#unavailable(failure);
  }

  /** @throws while the server is away. The heartbeat has found that out, so nothing is sent. */
  check(): void {
    if (this.#hasTried && !this.#keeper.link) throw this.#unavailable(this.#keeper.failure);
  }

  /** It shows no key and no value, since those may name users. */
  inspect(): object {
    const { link } = this.#keeper;
    const topics = this.#subscriptions.describe();
    return {
      provider: this.#server.kind,
      address: this.#server.address,
      namespace: this.#namespace,
      status: link ? 'up' : this.#hasTried ? 'away' : 'unused',
      delivery: link?.delivery ?? null,
      pending: this.#pending.size,
      topicCount: topics.length,
      topics: topics.slice(0, MOST_TOPICS_SHOWN),
      ...this.#report.describe(),
    };
  }

  /** Waits for the operations under way, such as the release of a claim. Safe to call twice. */
  close(): Promise<void> {
    this.#closed ??= Promise.allSettled(this.#pending).then(() => {
      this.#subscriptions.close();
      return this.#keeper.close();
    });
    return this.#closed;
  }

  #connect(): Promise<void> {
    this.#firstTry ??= this.#keeper.start().then(() => {
      this.#hasTried = true;
    });
    return this.#firstTry;
  }

  async #run<T>(operation: Operation, question: (link: StateLink) => Promise<T>): Promise<T> {
    const start = performance.now();
    let answer: Promise<T> | undefined;
    try {
      if (this.#closed) throw new Error('It was closed.');
      if (this.#pending.size >= MOST_PENDING) throw new Error(`${MOST_PENDING} operations already wait for it.`);
      // Outside the caller's context, so that neither its transaction nor its deadline reaches the link.
      answer = detached(() => (this.#hasTried ? this.#ask(question) : this.#connect().then(() => this.#ask(question))));
      this.#pending.add(answer);
      const result = await answer;
      this.#report.noteCall(operation, 'success', performance.now() - start);
      return result;
    } catch (error) {
      this.#report.noteCall(operation, 'failure', performance.now() - start);
      if (this.#keeper.link && !this.#closed) this.#report.noteRefusal(error);
      throw this.#unavailable(error);
    } finally {
      if (answer) this.#pending.delete(answer);
    }
  }

  #ask<T>(question: (link: StateLink) => Promise<T>): Promise<T> {
    return this.#keeper.ask((link) =>
      question(link).catch((error) => {
        if (link.isBrokenBy(error)) this.#keeper.lose(link, error);
        throw error;
      }),
    );
  }

  #unavailable(cause: unknown): Error {
    const { kind, address } = this.#server;
    return stateUnavailable(`The shared state in ${kind} at ${address} is not available: ${reasonOf(cause)}`, cause);
  }
}
