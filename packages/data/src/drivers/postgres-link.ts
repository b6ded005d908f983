import { connect } from 'node:net';
import type { PoolClient } from 'pg';
import { timedOut, unavailable } from '../errors.js';
import { Line } from '../line.js';
import { Countdown } from './countdown.js';
import type { Statement } from './driver.js';
import { type Answer, Batch, type Codecs } from './postgres-batch.js';
import { isInTransaction } from './postgres-client.js';
import { endsSession, hideValuesOf } from './postgres-errors.js';
import { BACKEND_ID, PreparedStatements } from './postgres-prepared.js';

export const EMPTY: Statement = { sql: '', values: [] };

const CANCEL_REQUEST = 80_877_102;
const CANCEL_TIMEOUT_MS = 5000;
/** How long a connection stays open for its cancel request, and so keeps its place in the pool. */
const CANCEL_WAIT_MS = 1000;

export interface LinkSettings extends Codecs {
  readonly address: string;
  readonly queryTimeout: number;
  /** Hears that the server or the network may have gone. */
  onFailure(): void;
}

/** It runs inside pg's parser, so it rejects where it would throw. */
export type Read<T> = (answer: Answer) => T | Promise<T>;

/** A round trip without an answer. */
interface Trip {
  isLate: boolean;
  readonly end: (error: unknown, answer?: Answer) => void;
}

/** One client of the pool: sends statements, and knows whether it can be used again. */
export class PostgresLink {
  readonly client: PoolClient;
  isBroken = false;
  hasTimeLimit = true;
  readonly #settings: LinkSettings;
  readonly #prepared: PreparedStatements;
  /** The oldest is first. */
  readonly #running = new Line<Trip>();
  readonly #timeout = new Countdown(() => this.#giveUp());
  #closed: Promise<void> | undefined;

  constructor(client: PoolClient, settings: LinkSettings) {
    this.client = client.on('error', () => {
      this.isBroken = true;
    });
    this.#settings = settings;
    this.#prepared = new PreparedStatements(client);
  }

  get isRunning(): boolean {
    return this.#running.size > 0;
  }

  get isInTransaction(): boolean {
    return isInTransaction(this.client);
  }

  /** One round trip. @param leading are statements of Tenon's own that go first. */
  send(last: Statement, leading: readonly Statement[] = []): Promise<Answer> {
    return this.ask(last, leading, (answer) => answer);
  }

  /** Like `send(…).then(read, fail)`, without the further promise, which the call context makes costly on Node 20. */
  ask<T>(last: Statement, leading: readonly Statement[], read: Read<T>, fail?: (error: unknown) => never): Promise<T> {
    return new Promise((resolve, reject) => {
      const prepared = this.#prepared;
      const asksId = prepared.needsBackendId && [last, ...leading].some(({ name }) => name !== undefined);
      const end = (error: unknown, answer?: Answer): void => {
        if (!this.#running.remove(place)) return;
        this.#timeFirst();
        if (!answer) {
          const mayHaveBegun = leading.length > 0 || last.sql.includes(';');
          return void this.#explain(error, place.item.isLate, mayHaveBegun).then(fail).then(reject, reject);
        }
        if (asksId) prepared.noteBackendId(answer.shown.pop());
        resolve(read(answer));
      };
      const place = this.#running.add({ isLate: false, end });
      if (this.#running.size === 1) this.#timeFirst();
      try {
        if (this.#closed) throw new Error('The connection was closed.');
        this.client.query(new Batch(asksId ? [...leading, BACKEND_ID] : leading, last, this.#settings, prepared, end));
      } catch (error) {
        end(error);
      }
    });
  }

  /** Closes the connection, upon which the server rolls back. Nobody waits for that. */
  sever(): void {
    const { stream } = this.client.connection;
    // Nothing more may leave, but PgBouncer passes a cancel request on only while its client is still there.
    stream.cork();
    this.#closed ??= (this.isBroken ? Promise.resolve() : cancelQuery(this.client)).then(() => void stream.destroy());
    this.isBroken = true;
    while (this.#running.first) this.#running.first.end(new Error('The connection was closed.'));
  }

  /** @returns a promise if the client goes back only once it is closed. */
  release(): Promise<void> | undefined {
    if (this.isBroken) this.#settings.onFailure();
    const giveBack = (): void => this.client.release(this.isBroken || this.isInTransaction);
    return this.#closed ? this.#closed.then(giveBack) : void giveBack();
  }

  /** pg sends the next only once that has its answer. */
  #timeFirst(): void {
    if (this.isRunning && this.hasTimeLimit) this.#timeout.start(this.#settings.queryTimeout);
    else this.#timeout.stop();
  }

  #giveUp(): void {
    (this.#running.first as Trip).isLate = true;
    this.sever();
  }

  /** @returns the error for the caller. */
  async #explain(error: unknown, isLate: boolean, mayHaveBegun: boolean): Promise<unknown> {
    const { address, queryTimeout } = this.#settings;
    hideValuesOf(error);
    this.isBroken ||= endsSession(error);
    // pg tells of an error before the server has said whether a transaction is open. `release` must know.
    if (mayHaveBegun && !this.isBroken) await this.send(EMPTY).catch(() => {});
    if (isLate) return timedOut(`The database at ${address} did not answer within ${queryTimeout} ms.`);
    this.isBroken ||= this.client.connection.stream.destroyed;
    return this.isBroken ? unavailable(address, error) : error;
  }
}

/** A server that works on a query does not notice a closed connection, and would keep its locks. */
function cancelQuery(client: PoolClient): Promise<void> {
  const { host, port, processID, secretKey } = client as PoolClient & { processID: number; secretKey: number };
  const request = Buffer.alloc(16);
  for (const [index, word] of [16, CANCEL_REQUEST, processID, secretKey].entries())
    request.writeInt32BE(word, index * 4);
  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  socket.setTimeout(CANCEL_TIMEOUT_MS, () => socket.destroy());
  // The server hangs up when it is done. If we did first, PgBouncer would drop the request, or crash.
  socket.on('error', () => {}).write(request);
  socket.resume().unref();
  return new Promise((resolve) => {
    socket.on('close', () => resolve());
    setTimeout(resolve, CANCEL_WAIT_MS).unref();
  });
}
