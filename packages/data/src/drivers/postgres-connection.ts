import { connect } from 'node:net';
import { TenonError } from '@tenon/core';
import { LONGEST_TIMER_MS } from '@tenon/core/support';
import type { QueryResult } from 'kysely';
import type { CustomTypesConfig, QueryResult as PgResult, PoolClient } from 'pg';
import { codeOf, refuseValue, rolledBack, timedOut, unavailable } from '../errors.js';
import type { BeginOptions, Connection } from './driver.js';

/** The lock that Kysely's own migrator takes, so that its command line waits for us, and we for it. */
const LOCK_MIGRATIONS = 'select pg_advisory_xact_lock(3853314791062309107)';
/** It never raises the timeout, or a caller could lift the one that the database's owner has set. */
const LOWER_TIMEOUT = `select set_config('statement_timeout', least($1::int,
  nullif(extract(epoch from current_setting('statement_timeout')::interval) * 1000, 0)::int)::text, true)`;
/** How far a statement may overrun its deadline before a round trip to lower the timeout is worth it. */
const DEADLINE_SLACK_MS = 50;
/** The protocol counts them in 16 bits, and pg lets that number overflow. */
const MOST_PARAMETERS = 65_535;
const CANCEL_REQUEST = 80_877_102;
const CANCEL_TIMEOUT_MS = 5000;
/** The codes with which a server ends a session. */
const SESSION_ENDED = /^(57P|25P03)/;

interface Context {
  readonly address: string;
  readonly types: CustomTypesConfig;
  readonly queryTimeout: number;
}

export class PostgresConnection implements Connection {
  readonly #client: PoolClient;
  readonly #context: Context;
  #migrates = false;
  #hasBegun = false;
  #isLent = false;
  #isRunning = false;
  #isBroken = false;
  #limitedAt = -Infinity;
  readonly #markBroken = (): void => {
    this.#isBroken = true;
  };

  constructor(client: PoolClient, context: Context) {
    this.#client = client.on('error', this.#markBroken);
    this.#context = context;
  }

  async query(sql: string, values: readonly unknown[]): Promise<QueryResult<unknown>> {
    if (values.length > MOST_PARAMETERS) {
      refuseValue(`The query has ${values.length} parameters, and PostgreSQL takes ${MOST_PARAMETERS}. Split it.`);
    }
    this.#requireTransaction();
    const { command, rowCount, rows } = await this.#send(sql, values);
    return /^(INSERT|UPDATE|DELETE|MERGE)$/.test(command) ? { rows, numAffectedRows: BigInt(rowCount ?? 0) } : { rows };
  }

  async begin({ isolation, readOnly, migrates = false }: BeginOptions): Promise<void> {
    this.#migrates = migrates;
    this.#limitedAt = -Infinity;
    // A replica that has waited for the lock must see what the one before it did.
    if (migrates) await this.#send(`begin isolation level read committed; ${LOCK_MIGRATIONS}`);
    else await this.#send(`begin${isolation ? ` isolation level ${isolation}` : ''}${readOnly ? ' read only' : ''}`);
    this.#hasBegun = true;
  }

  async limit(deadline: number): Promise<void> {
    const now = performance.now();
    if (now - this.#limitedAt < DEADLINE_SLACK_MS) return;
    this.#limitedAt = now;
    await this.#send(LOWER_TIMEOUT, [Math.min(Math.max(1, Math.ceil(deadline - now)), LONGEST_TIMER_MS)]);
  }

  async commit(): Promise<void> {
    this.#requireTransaction();
    this.#hasBegun = false;
    const couldSend = !this.#isBroken;
    const { command } = await this.#send('commit').catch((cause) => {
      if (!couldSend || !this.#isBroken) throw cause;
      const message = `The database at ${this.#context.address} did not answer a commit, which may have taken effect.`;
      throw new TenonError('TENON_DATA_COMMIT_UNKNOWN', message, { cause });
    });
    if (command === 'ROLLBACK') throw rolledBack(new Error('A query of another library failed.'));
  }

  async rollback(): Promise<void> {
    this.#hasBegun = false;
    // Whoever borrowed the client may go on using it, and must not reach the next transaction.
    if (this.#isRunning || this.#isLent || this.#isBroken) this.#sever();
    else await this.#send('rollback').catch(() => this.#sever());
  }

  lend(): PoolClient {
    this.#isLent = true;
    return this.#client;
  }

  release(): void {
    this.#client.off('error', this.#markBroken);
    this.#client.release(this.#isBroken || this.#client.getTransactionStatus() !== 'I');
  }

  /** The server would commit each further statement by itself, and answer the commit as if all were well. */
  #requireTransaction(): void {
    if (!this.#hasBegun || this.#client.getTransactionStatus() !== 'I') return;
    const message = 'A "commit" or "rollback" inside the transaction has ended it. Leave those to the data source.';
    throw new TenonError('TENON_DATA_TRANSACTION_ENDED', message);
  }

  async #send(text: string, values: readonly unknown[] = []): Promise<PgResult> {
    const { address, types, queryTimeout } = this.#context;
    let isLate = false;
    const giveUp = (): void => {
      isLate = true;
      this.#sever();
    };
    const timer = this.#migrates ? undefined : setTimeout(giveUp, queryTimeout).unref();
    this.#isRunning = true;
    try {
      const result = await this.#client.query({ text, values: [...values], types });
      // Text with several statements gives a result for each.
      return Array.isArray(result) ? result.at(-1) : result;
    } catch (error) {
      // Such text may have begun a transaction, and pg rejects before the server has said so. `release` must know.
      if (text.includes(';')) await this.#client.query('').catch(() => {});
      if (isLate) throw timedOut(`The database at ${address} did not answer within ${queryTimeout} ms.`);
      this.#isBroken ||= SESSION_ENDED.test(codeOf(error)) || this.#client.connection.stream.destroyed;
      throw this.#isBroken ? unavailable(address, error) : error;
    } finally {
      this.#isRunning = false;
      clearTimeout(timer);
    }
  }

  /** Closes the connection, upon which the server rolls back. */
  #sever(): void {
    if (!this.#isBroken) cancelQuery(this.#client);
    this.#isBroken = true;
    this.#client.connection.stream.destroy();
  }
}

/** A server that works on a query does not notice a closed connection, and would keep its locks. */
function cancelQuery(client: PoolClient): void {
  const { host, port, processID, secretKey } = client as PoolClient & { processID: number; secretKey: number };
  const request = Buffer.alloc(16);
  for (const [index, word] of [16, CANCEL_REQUEST, processID, secretKey].entries())
    request.writeInt32BE(word, index * 4);
  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  socket.setTimeout(CANCEL_TIMEOUT_MS, () => socket.destroy());
  socket.on('error', () => {}).end(request);
  socket.unref();
}
