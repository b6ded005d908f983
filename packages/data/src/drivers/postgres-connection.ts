import { TenonError } from '@tenon/core';
import { LONGEST_TIMER_MS } from '@tenon/core/support';
import type { QueryResult } from 'kysely';
import type { PoolClient } from 'pg';
import { CommitUnknownError, refuseValue, rolledBack } from '../errors.js';
import type { BeginOptions, Connection, Statement } from './driver.js';
import type { Answer } from './postgres-batch.js';
import { Command } from './postgres-command.js';
import { Heartbeat, type SilenceLimit } from './postgres-heartbeat.js';
import { type LinkSettings, PostgresLink } from './postgres-link.js';

/** The lock that Kysely's own migrator takes, so that its command line waits for us, and we for it. */
const LOCK_MIGRATIONS = 'select pg_advisory_xact_lock(3853314791062309107)';
/** It never raises the timeout, or a caller could lift the one that the database's owner has set. */
const LOWER_TIMEOUT = `select set_config('statement_timeout', least($1::int,
  nullif(extract(epoch from current_setting('statement_timeout')::interval) * 1000, 0)::int)::text, true)`;
/** How far a statement may overrun its deadline before a round trip to lower the timeout is worth it. */
const DEADLINE_SLACK_MS = 50;
/** The protocol counts them in 16 bits, and pg lets that number overflow. */
const MOST_PARAMETERS = 65_535;
const OWN_BEGIN = /^\s*(begin|start\s+transaction)\b/i;
const WRITTEN = /^(?:INSERT \d+|UPDATE|DELETE|MERGE) (\d+)$/;

const BEGIN = new Command('begin');
const COMMIT = new Command('commit');

const plain = (sql: string): Statement => ({ sql, values: [] });

export interface ConnectionSettings extends LinkSettings {
  /** What each transaction must run first, where a pooler keeps no settings of a session. */
  setUp: string | undefined;
  silence: SilenceLimit;
}

export class PostgresConnection implements Connection {
  readonly address: string;
  readonly #link: PostgresLink;
  readonly #heartbeat: Heartbeat;
  readonly #setUp: string | undefined;
  /** What begins the transaction, until it is sent. */
  #unsent: Statement[] | undefined;
  #hasBegun = false;
  #isLent = false;
  #limitedAt = -Infinity;

  constructor(client: PoolClient, settings: ConnectionSettings) {
    this.address = settings.address;
    this.#link = new PostgresLink(client, settings);
    this.#heartbeat = new Heartbeat(this.#link, settings);
    this.#setUp = settings.setUp;
  }

  async query(statement: Statement, beforeSending?: () => void): Promise<QueryResult<unknown>> {
    const count = statement.values.length;
    if (count > MOST_PARAMETERS) {
      refuseValue(`The query has ${count} parameters, and PostgreSQL takes ${MOST_PARAMETERS}. Split it.`);
    }
    if (this.#unsent && !this.#canCarry(statement)) await this.#sendBeginning();
    this.#requireTransaction();
    const needsSetUp = this.#setUp && !this.#unsent && !this.#link.isInTransaction;
    const { tag, rows } = await (needsSetUp
      ? this.#withSetUp(statement, beforeSending)
      : this.#send(statement, beforeSending));
    const written = WRITTEN.exec(tag)?.[1];
    return written ? { rows, numAffectedRows: BigInt(written) } : { rows };
  }

  begin({ isolation, readOnly, migrates = false }: BeginOptions): Promise<unknown> | undefined {
    this.#link.hasTimeLimit = !migrates;
    this.#limitedAt = -Infinity;
    // A replica that has waited for the lock must see what the one before it did.
    const level = migrates ? 'read committed' : isolation;
    const beginning = this.#beginning(`${level ? ` isolation level ${level}` : ''}${readOnly ? ' read only' : ''}`);
    if (!migrates) {
      this.#unsent = beginning;
      return undefined;
    }
    this.#hasBegun = true;
    // A migration may compute for minutes, in which no heartbeat would leave.
    return this.#link.send(plain(LOCK_MIGRATIONS), beginning);
  }

  getReady(next: Statement | undefined, deadline: number): Promise<unknown> | undefined {
    if (deadline < Infinity) return this.#limit(deadline);
    return this.#unsent && !this.#canCarry(next) ? this.#sendBeginning() : undefined;
  }

  async commit(last?: Statement): Promise<void> {
    if (this.#unsent) return this.#end();
    this.#requireTransaction();
    this.#end();
    const couldSend = !this.#link.isBroken;
    let answer: Answer;
    try {
      answer = await this.#link.send(COMMIT, last && [last]);
    } catch (cause) {
      throw couldSend && this.#link.isBroken ? new CommitUnknownError(this.address, { cause }) : cause;
    }
    if (answer.tag === 'ROLLBACK') throw rolledBack(new Error('A query of another library failed.'));
  }

  async rollback(): Promise<void> {
    if (this.#unsent) return this.#end();
    this.#end();
    const link = this.#link;
    // Whoever borrowed the client may go on using it, and must not reach the next transaction.
    if (link.isRunning || this.#isLent || link.isBroken) link.sever();
    else await link.send(plain('rollback')).catch(() => link.sever());
  }

  lend(): PoolClient {
    this.#isLent = true;
    return this.#link.client;
  }

  release(): Promise<void> | undefined {
    this.#end();
    return this.#link.release();
  }

  #beginning(options: string): Statement[] {
    const begin = options ? plain(`begin${options}`) : BEGIN;
    return this.#setUp ? [begin, plain(this.#setUp)] : [begin];
  }

  /** Text without parameters may hold several statements, which only a round trip of its own allows. */
  #canCarry(statement: Statement | undefined): boolean {
    return statement !== undefined && statement.values.length > 0 && this.#heartbeat.knowsOwnersLimit;
  }

  #send(statement: Statement, beforeSending?: () => void): Promise<Answer> {
    beforeSending?.();
    return this.#unsent ? this.#sendBeginning(statement) : this.#link.send(statement);
  }

  #sendBeginning(first?: Statement): Promise<Answer> {
    const beginning = this.#unsent as Statement[];
    this.#unsent = undefined;
    this.#hasBegun = true;
    return this.#heartbeat.begin(beginning, first);
  }

  #limit(deadline: number): Promise<Answer> | undefined {
    const now = performance.now();
    if (now - this.#limitedAt < DEADLINE_SLACK_MS) return undefined;
    this.#limitedAt = now;
    const left = Math.min(Math.max(1, Math.ceil(deadline - now)), LONGEST_TIMER_MS);
    return this.#send({ sql: LOWER_TIMEOUT, values: [left] });
  }

  /** Gives a lone statement a transaction of its own, unless it begins one itself. */
  async #withSetUp(statement: Statement, beforeSending?: () => void): Promise<Answer> {
    await this.#link.send(plain(`begin; ${this.#setUp}`));
    try {
      const answer = await this.#send(statement, beforeSending);
      if (!OWN_BEGIN.test(statement.sql)) await this.#link.send(COMMIT);
      return answer;
    } catch (error) {
      await this.rollback();
      throw error;
    }
  }

  #end(): void {
    this.#unsent = undefined;
    this.#hasBegun = false;
    this.#heartbeat.stop();
  }

  /** The server would commit each further statement by itself, and answer the commit as if all were well. */
  #requireTransaction(): void {
    if (!this.#hasBegun || this.#link.isInTransaction) return;
    const message = 'A "commit" or "rollback" inside the transaction has ended it. Leave those to the data source.';
    throw new TenonError('TENON_DATA_TRANSACTION_ENDED', message);
  }
}
