import { parse } from '@tenon/core';
import type { Statement } from './driver.js';
import { Command } from './postgres-command.js';
import { EMPTY, type PostgresLink } from './postgres-link.js';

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
  #timer: NodeJS.Timeout | undefined;
  #isWanted = false;

  constructor(link: PostgresLink, known: { silence: SilenceLimit }) {
    this.#link = link;
    this.#known = known;
  }

  /** Until it does, the limit that `begin` sets may be above the owner's, and no lock may be taken under that. */
  get knowsOwnersLimit(): boolean {
    return this.#known.silence.shown !== undefined;
  }

  /** Sends `beginning` with the server's limit, and then `first`. Without that, the transaction takes no snapshot yet. */
  async begin(beginning: readonly Statement[], first?: Statement): ReturnType<PostgresLink['send']> {
    this.#isWanted = true;
    const expected = this.#known.silence;
    const answer = await (first
      ? this.#link.send(first, [...beginning, SHOW, expected.set])
      : this.#link.send(expected.set, [...beginning, SHOW]));
    const shown = String(answer.shown[0]);
    const limit = shown === expected.shown ? expected : new SilenceLimit(expected.ours, shown);
    this.#known.silence = limit;
    // The transaction may have been given up just as the answer came.
    if (this.#isWanted && limit.set.sql !== expected.set.sql) await this.#link.send(limit.set);
    if (this.#isWanted && limit.owners > limit.ours) this.#start(limit);
    return answer;
  }

  stop(): void {
    this.#isWanted = false;
    clearInterval(this.#timer);
  }

  /** The beats end once the transaction has idled for longer than the database's owner allows. */
  #start({ ours, owners }: SilenceLimit): void {
    const { client } = this.#link;
    // Counted at the socket, since another library may use the client.
    const written = (): number => Reflect.get(client.connection.stream, 'bytesWritten');
    let [idleSince, writtenThen] = [performance.now(), written()];
    const beat = (): void => {
      if (written() !== writtenThen) idleSince = performance.now();
      const mayIdle = performance.now() - idleSince < owners;
      if (mayIdle && Reflect.get(client, 'readyForQuery')) this.#link.send(EMPTY).catch(() => {});
      writtenThen = written();
    };
    this.#timer = setInterval(beat, ours / BEATS_IN_A_SILENCE).unref();
  }
}
