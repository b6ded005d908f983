import { TenonError } from '@tenon/core';
import { LONGEST_TIMER_MS } from '@tenon/core/support';
import type { QueryResult } from 'kysely';
import type { PoolClient } from 'pg';
import { CommitUnknownError, refuseValue, rolledBack } from '../errors.js';
import type { BeginOptions, Connection, Statement } from './driver.js';
import type { Answer } from './postgres-batch.js';
import { Heartbeat, type SilenceLimit } from './postgres-heartbeat.js';
import { type LinkSettings, PostgresLink } from './postgres-link.js';
import { Command } from './postgres-packet.js';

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

type Result = QueryResult<unknown>;

const plain = (sql: string): Statement => ({ sql, values: [] });

export interface ConnectionSettings extends LinkSettings {
  /** What each transaction must run first, where a pooler keeps no settings of a session. */
  setUp: string | undefined;
  silence: SilenceLimit;
  /** Whether a sound client may go from one user to the next without the pool hearing of it. */
  mayPassOn(bornAt: number): boolean;
}

/** What lasts as long as a client of the pool. */
export interface Lasting {
  readonly link: PostgresLink;
  readonly heartbeat: Heartbeat;
  /** A time of `performance.now()`. */
  readonly bornAt: number;
}

export function lastingPartsOf(client: PoolClient, settings: ConnectionSettings): Lasting {
  const link = new PostgresLink(client, settings);
  return { link, heartbeat: new Heartbeat(link, settings), bornAt: performance.now() };
}

export class PostgresConnection implements Connection {
  readonly address: string;
  readonly #lasting: Lasting;
  readonly #settings: ConnectionSettings;
  readonly #link: PostgresLink;
  readonly #heartbeat: Heartbeat;
  readonly #setUp: string | undefined;
  /** What begins the transaction, until it is sent. */
  #unsent: Statement[] | undefined;
  #hasBegun = false;
  #isLent = false;
  #limitedAt = -Infinity;

  constructor(lasting: Lasting, settings: ConnectionSettings) {
    this.address = settings.address;
    this.#lasting = lasting;
    this.#settings = settings;
    this.#link = lasting.link;
    this.#link.hasTimeLimit = true;
    this.#heartbeat = lasting.heartbeat;
    this.#setUp = settings.setUp;
  }

  query(statement: Statement, beforeSending?: () => void): Promise<Result> {
    try {
      requireFewParameters(statement);
      if (this.#unsent && !this.#canCarry(statement)) {
        return this.#sendBeginning().then(() => this.query(statement, beforeSending));
      }
      if (this.#wasEnded) throw endedByHand();
      const needsSetUp = this.#setUp && !this.#unsent && !this.#link.isInTransaction;
      return needsSetUp ? this.#withSetUp(statement, beforeSending) : this.#send(statement, beforeSending);
    } catch (error) {
      return Promise.reject(error);
    }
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

  commit(last: readonly Statement[] = []): Promise<void> {
    if (this.#unsent && last.length === 0) return Promise.resolve(this.#end());
    if (this.#unsent) return this.#sendBeginning().then(() => this.commit(last));
    if (this.#wasEnded) return Promise.reject(endedByHand());
    this.#end();
    const couldSend = !this.#link.isBroken;
    return this.#link.ask(COMMIT, last, requireCommitted, (cause) => {
      throw couldSend && this.#link.isBroken ? new CommitUnknownError(this.address, { cause }) : cause;
    });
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

  successor(): Connection | undefined {
    const link = this.#link;
    const isAsFound = !this.#isLent && !link.isBroken && !link.isRunning && !link.isInTransaction;
    if (!isAsFound || !this.#settings.mayPassOn(this.#lasting.bornAt)) return undefined;
    this.#end();
    return new PostgresConnection(this.#lasting, this.#settings);
  }

  #beginning(options: string): Statement[] {
    const begin = options ? plain(`begin${options}`) : BEGIN;
    return this.#setUp ? [begin, plain(this.#setUp)] : [begin];
  }

  /** Text without parameters may hold several statements, which only a round trip of its own allows. */
  #canCarry(statement: Statement | undefined): boolean {
    return statement !== undefined && statement.values.length > 0 && this.#heartbeat.knowsOwnersLimit;
  }

  #send(statement: Statement, beforeSending?: () => void): Promise<Result> {
    beforeSending?.();
    return this.#unsent ? this.#sendBeginning(statement) : this.#link.ask(statement, [], resultOf);
  }

  #sendBeginning(first?: Statement): Promise<Result> {
    const beginning = this.#unsent as Statement[];
    this.#unsent = undefined;
    this.#hasBegun = true;
    return this.#heartbeat.begin(beginning, first, resultOf);
  }

  #limit(deadline: number): Promise<Result> | undefined {
    const now = performance.now();
    if (now - this.#limitedAt < DEADLINE_SLACK_MS) return undefined;
    this.#limitedAt = now;
    const left = Math.min(Math.max(1, Math.ceil(deadline - now)), LONGEST_TIMER_MS);
    return this.#send({ sql: LOWER_TIMEOUT, values: [left] });
  }

  /** Gives a lone statement a transaction of its own, unless it begins one itself. */
  async #withSetUp(statement: Statement, beforeSending?: () => void): Promise<Result> {
    await this.#link.send(plain(`begin; ${this.#setUp}`));
    try {
      const result = await this.#send(statement, beforeSending);
      if (!OWN_BEGIN.test(statement.sql)) await this.#link.send(COMMIT);
      return result;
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
  get #wasEnded(): boolean {
    return this.#hasBegun && !this.#link.isInTransaction;
  }
}

function endedByHand(): TenonError {
  const message = 'A "commit" or "rollback" inside the transaction has ended it. Leave those to the data source.';
  return new TenonError('TENON_DATA_TRANSACTION_ENDED', message);
}

function requireCommitted({ tag }: Answer): Promise<never> | undefined {
  return tag === 'ROLLBACK' ? Promise.reject(rolledBack(new Error('A query of another library failed.'))) : undefined;
}

function requireFewParameters({ values: { length } }: Statement): void {
  if (length <= MOST_PARAMETERS) return;
  refuseValue(`The query has ${length} parameters, and PostgreSQL takes ${MOST_PARAMETERS}. Split it.`);
}

function resultOf({ tag, rows }: Answer): Result {
  const written = WRITTEN.exec(tag)?.[1];
  return written ? { rows, numAffectedRows: BigInt(written) } : { rows };
}
