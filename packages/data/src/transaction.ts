import { TenonError } from '@tenon/core';
import type { QueryResult } from 'kysely';
import { CommitHooks } from './after-commit.js';
import { Caller, isSelect } from './caller.js';
import type { BeginOptions, Connection, Statement } from './drivers/driver.js';
import { CommitUnknownError, refuseOption, rolledBack } from './errors.js';
import { originOf } from './origin.js';

export interface Lease {
  readonly connection: Connection;
  release(): void;
}

export interface Pool {
  acquire(caller: Caller): Promise<Lease>;
}

/** A `mend` returns to a savepoint. */
type StepKind = 'read' | 'write' | 'mend';

/** It bounds the memory that they take, and the time of the commit. */
const MOST_HELD_BACK = 16;

const TO_SAVEPOINT = /^\s*rollback\s+(transaction\s+|work\s+)?to\s/i;

/** One transaction. It takes a connection at its first query, and runs its queries one after another. */
export class Transaction {
  /** Unknown until the first query, if `@Transactional` runs outside an app. */
  pool: Pool | undefined;
  /** How many nested calls are running. */
  joined = 0;
  readonly hooks: CommitHooks = new CommitHooks(() => originOf(this.pool)?.logger);
  readonly #options: BeginOptions;
  readonly #caller: Caller;
  #lease: Lease | undefined;
  #isBusy = false;
  /** Those who wait for the running step, in order. */
  readonly #line: (() => void)[] = [];
  #takesQueries = true;
  #hasWritten = false;
  #isCommitting = false;
  #last: Statement | undefined;
  /** Writes that leave with the commit, unless another step comes first. */
  readonly #heldBack: Statement[] = [];
  /** Another library's statements, such as a return to a savepoint, would then overtake what is held back. */
  #wasLent = false;
  /** A failed query. As in PostgreSQL, only a return to a savepoint mends it. */
  #failure: { cause: unknown } | undefined;
  #rollback: { cause: unknown; done: Promise<void> } | undefined;

  constructor(pool: Pool | undefined, options: BeginOptions, caller: Caller = new Caller('transaction')) {
    this.pool = pool;
    this.#caller = caller;
    this.#options = options;
  }

  /** Throws unless work that asks for `options` can be part of this transaction. */
  admit({ isolation }: BeginOptions = {}): void {
    if (this.#rollback) throw rolledBack(this.#rollback.cause);
    if (!this.#takesQueries) {
      const fix = 'Await it inside the transaction, or start it in detached() from @tenon/core.';
      throw new TenonError('TENON_DATA_TRANSACTION_ENDED', `This work has outlived its transaction. ${fix}`);
    }
    if (isolation && isolation !== this.#options.isolation) {
      refuseOption(`A nested transaction cannot change the isolation. Ask for "${isolation}" in the outermost.`);
    }
  }

  query(statement: Statement, signal?: AbortSignal): Promise<QueryResult<unknown>> {
    const kind = TO_SAVEPOINT.test(statement.sql) ? 'mend' : isSelect(statement.sql) ? 'read' : 'write';
    return this.#step((connection) => connection.query(statement), kind, statement, signal);
  }

  /** The driver's own connection, once the queries before have ended. */
  lend(): Promise<unknown> {
    this.#wasLent = true;
    return this.#step((connection) => connection.lend(), 'write');
  }

  /** Writes in the round trip of the commit, which fails if the statement does. It is for PostgreSQL, after a write. */
  endWith(statement: Statement): void {
    this.#last = statement;
  }

  /**
   * For a write of Tenon's own on PostgreSQL whose result nobody reads. It keeps its place among the statements, but
   * may wait to travel with the commit. If it fails then, so does the commit or the step that it went before.
   */
  async writeSoon(statement: Statement): Promise<void> {
    const mayWait = this.#lease && !this.#isBusy && !this.#wasLent && !this.#options.readOnly;
    if (!mayWait || this.#heldBack.length >= MOST_HELD_BACK) return void (await this.query(statement));
    this.admit();
    this.#requireSound(false);
    try {
      new Caller('query').requireWaiting();
    } catch (cause) {
      // To commit without it would keep half of its caller's work.
      this.#failure = { cause };
      throw cause;
    }
    this.#hasWritten = true;
    this.#heldBack.push(statement);
  }

  /** Takes no more queries. @returns a promise if some are still to end. */
  settle(): Promise<void> | undefined {
    this.#takesQueries = false;
    return this.#isBusy ? this.#turn().then(() => this.#passTurn()) : undefined;
  }

  /** Rolls back instead, and throws, if a part has failed, the caller has given up or a rival has committed. */
  async commit(): Promise<void> {
    const running = this.settle();
    if (running) await running;
    let tell: ReturnType<Caller['beginCommit']>;
    try {
      this.#requireSound(false);
      const address = this.#options.readOnly ? undefined : this.#lease?.connection.address;
      if (address !== undefined) tell = this.#caller.beginCommit(() => new CommitUnknownError(address));
    } catch (error) {
      await this.rollback(error);
      throw error;
    }
    const lease = this.#takeLease();
    this.#isCommitting = true;
    if (this.#hasWritten) this.#caller.noteSent({ writes: true });
    try {
      await lease?.connection.commit(this.#last ? [...this.#heldBack, this.#last] : this.#heldBack);
      this.hooks.noteOutcome('committed');
      tell?.('committed');
    } catch (error) {
      this.hooks.noteOutcome(error instanceof CommitUnknownError ? 'unknown' : 'rolled back');
      await lease?.connection.rollback();
      tell?.(error instanceof CommitUnknownError ? 'unknown' : 'refused');
      throw error;
    } finally {
      lease?.release();
    }
  }

  rollback(cause: unknown): Promise<void> {
    if (!this.#isCommitting) this.hooks.noteOutcome('rolled back');
    const lease = this.#takeLease();
    this.#rollback ??= { cause, done: lease ? abandon(lease) : Promise.resolve() };
    return this.#rollback.done;
  }

  #takeLease(): Lease | undefined {
    const lease = this.#lease;
    this.#lease = undefined;
    return lease;
  }

  async #step<T>(
    step: (connection: Connection) => T | Promise<T>,
    kind: StepKind,
    statement?: Statement,
    signal?: AbortSignal,
  ): Promise<T> {
    this.admit();
    const mends = kind === 'mend';
    // Policies inside the transaction may give up this one step.
    const stepCaller = mends ? undefined : new Caller('query', signal);
    if (this.#isBusy) await this.#turn();
    this.#isBusy = true;
    /** Whether an error at this point is the failure of the whole transaction. */
    let failsAll = false;
    try {
      this.#requireSound(mends);
      failsAll = true;
      if (!this.#lease) {
        const begun = this.#begin(await (this.pool as Pool).acquire(this.#caller));
        if (begun) await begun;
      }
      // The connection may have gone to somebody else during any wait.
      if (this.#rollback) throw rolledBack(this.#rollback.cause);
      const { connection } = this.#lease as Lease;
      // Every savepoint is older than they are, so a return to one would undo them.
      if (mends) this.#heldBack.length = 0;
      for (let write = this.#heldBack.shift(); write; write = this.#heldBack.shift()) {
        await connection.query(write);
        this.#requireSound(mends);
      }
      const ready = connection.getReady?.(statement, mends ? Infinity : this.#caller.deadline);
      if (ready) await ready;
      failsAll = false;
      this.#requireSound(mends);
      if (kind === 'read') stepCaller?.requireWaiting();
      failsAll = true;
      // To commit without a dropped write would keep half of its caller's work.
      if (kind === 'write') stepCaller?.requireWaiting();
      this.#caller.noteSent({ writes: false });
      this.#hasWritten ||= kind === 'write';
      const value = await step(connection);
      this.#failure = undefined;
      return value;
    } catch (cause) {
      if (!failsAll) throw cause;
      this.#failure ??= { cause };
      throw this.#rollback ? rolledBack(this.#rollback.cause) : cause;
    } finally {
      this.#passTurn();
    }
  }

  #turn(): Promise<void> {
    return new Promise((resolve) => this.#line.push(resolve));
  }

  #passTurn(): void {
    const next = this.#line.shift();
    if (next) next();
    else this.#isBusy = false;
  }

  /** Keeps the lease, or else gives it back and rejects. @returns a promise if there is something to wait for. */
  #begin(lease: Lease): Promise<void> | undefined {
    const keep = (): void => {
      this.#requireSound(false);
      this.#lease = lease;
    };
    const giveBack = (error: unknown): Promise<never> => abandon(lease).then(() => Promise.reject(error));
    try {
      this.#requireSound(false);
      const begun = lease.connection.begin(this.#options);
      if (begun) return begun.then(keep).catch(giveBack);
      this.#lease = lease;
      return undefined;
    } catch (error) {
      return giveBack(error);
    }
  }

  #requireSound(mends: boolean): void {
    const fault = this.#rollback ?? (mends ? undefined : this.#failure);
    if (fault) throw rolledBack(fault.cause);
    this.#caller.requireWaiting();
  }
}

const abandon = (lease: Lease): Promise<void> => lease.connection.rollback().finally(lease.release);
