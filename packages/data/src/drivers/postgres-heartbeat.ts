import type { Socket } from 'node:net';
import { parse } from '@tenon/core';
import { Countdown } from './countdown.js';
import type { Statement } from './driver.js';
import { EMPTY, type PostgresLink, type Read } from './postgres-link.js';
import { Command } from './postgres-packet.js';

const SETTING = 'idle_in_transaction_session_timeout';
const SHOW = new Command(`show ${SETTING}`);
/** Above any ordinary stall of the event loop, however short the query timeout is. */
const SHORTEST_SILENCE_MS = 5000;
const BEATS_IN_A_SILENCE = 3;

/** How long the server lets a transaction of one data source be silent, given what it last showed as its owner's limit. */
export class SilenceLimit {
  readonly ours: number;
  readonly owners: number;
  /** Undefined until a transaction has asked. */
  readonly shown: string | undefined;
  /** Sets the shorter of the two. */
  readonly set: Statement;

  constructor(queryTimeout: number, shown?: string) {
    this.ours = Math.max(queryTimeout, SHORTEST_SILENCE_MS);
    this.owners = (shown && parse.duration(shown.replace('min', 'm'))) || Infinity;
    this.shown = shown;
    this.set = new Command(`set local ${SETTING} = ${Math.min(this.ours, this.owners)}`);
  }
}

/**
 * Has the server end a transaction whose link has fallen silent, which would otherwise keep its locks for hours.
 * One that only waits for something else sends empty queries meanwhile, and so goes on.
 */
export class Heartbeat {
  readonly #link: PostgresLink;
  /** All connections of the data source share it. */
  readonly #known: { silence: SilenceLimit };
  readonly #nextBeat = new Countdown(() => this.#beat());
  #isWanted = false;
  /** The limit of the running transaction. */
  #limit: SilenceLimit;
  #idleSince = 0;
  #writtenThen = 0;

  constructor(link: PostgresLink, known: { silence: SilenceLimit }) {
    this.#link = link;
    this.#known = known;
    this.#limit = known.silence;
  }

  /** Until it does, the limit that `begin` sets may be above the owner's, and no lock may be taken under that. */
  get knowsOwnersLimit(): boolean {
    return this.#known.silence.shown !== undefined;
  }

  /** Sends `beginning` with the server's limit, and then `first`. Without that, the transaction takes no snapshot yet. */
  begin<T>(beginning: readonly Statement[], first: Statement | undefined, read: Read<T>): Promise<T> {
    this.#isWanted = true;
    const expected = this.#known.silence;
    const leading = first ? [...beginning, SHOW, expected.set] : [...beginning, SHOW];
    return this.#link.ask(first ?? expected.set, leading, (answer) => {
      const shown = String(answer.shown[0]);
      if (shown !== expected.shown) return this.#correct(expected, shown).then(() => read(answer));
      this.#start(expected);
      return read(answer);
    });
  }

  stop(): void {
    this.#isWanted = false;
    this.#nextBeat.stop();
  }

  /** Counted at the socket, since another library may use the client. */
  get #written(): number {
    return (this.#link.client.connection.stream as Socket).bytesWritten;
  }

  async #correct(expected: SilenceLimit, shown: string): Promise<void> {
    const limit = new SilenceLimit(expected.ours, shown);
    this.#known.silence = limit;
    if (this.#isWanted && limit.set.sql !== expected.set.sql) await this.#link.send(limit.set);
    this.#start(limit);
  }

  #start(limit: SilenceLimit): void {
    // The transaction may have been given up just as the answer came.
    if (!this.#isWanted || limit.owners <= limit.ours) return;
    this.#limit = limit;
    this.#idleSince = performance.now();
    this.#awaitBeat();
  }

  #awaitBeat(): void {
    this.#writtenThen = this.#written;
    this.#nextBeat.start(this.#limit.ours / BEATS_IN_A_SILENCE);
  }

  /** The beats end once the transaction has idled for longer than the database's owner allows. */
  #beat(): void {
    const now = performance.now();
    if (this.#written !== this.#writtenThen) this.#idleSince = now;
    const mayIdle = now - this.#idleSince < this.#limit.owners;
    if (mayIdle && Reflect.get(this.#link.client, 'readyForQuery')) this.#link.send(EMPTY).catch(() => {});
    this.#awaitBeat();
  }
}
