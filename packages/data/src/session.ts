import { TenonError } from '@tenon/core';
import type { CompiledQuery, DatabaseConnection, QueryResult, TransactionSettings } from 'kysely';
import { Caller, isSelect } from './caller.js';
import { sqlQueryOf } from './conventions.js';
import { explainFailure } from './failed-query.js';
import type { Observer } from './observer.js';
import { checkTransactionOptions, type TransactionOptions } from './scope.js';
import { type Lease, type Pool, Transaction } from './transaction.js';

/** What Kysely takes for a connection: a way into the caller's transaction if there is one, and else into the pool. */
export class Session implements DatabaseConnection {
  readonly #pool: Pool;
  readonly #joined: Transaction | undefined;
  readonly #observer: Observer | undefined;
  /** One that Kysely's own `transaction()` began. */
  #own: Transaction | undefined;
  #lease: Promise<Lease> | undefined;
  /** The lease, once it has come. */
  #held: Lease | undefined;

  constructor(pool: Pool, joined: Transaction | undefined, observer: Observer | undefined) {
    this.#pool = pool;
    this.#joined = joined;
    this.#observer = observer;
  }

  /** Kysely has `options` since 0.29, as in `execute({ signal })`. */
  executeQuery<Row>(query: CompiledQuery, options?: { signal?: AbortSignal }): Promise<QueryResult<Row>> {
    return this.#execute(query, options?.signal, false);
  }

  /** Also releases the session. */
  executeOnly<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    return this.#execute(query, undefined, true);
  }

  streamQuery(): never {
    throw new TenonError('TENON_DATA_UNSUPPORTED', 'stream() is not supported. Read pages with where() and limit().');
  }

  async begin({ isolationLevel, accessMode }: TransactionSettings): Promise<void> {
    const options = { isolation: isolationLevel, readOnly: accessMode === 'read only' } as TransactionOptions;
    checkTransactionOptions(options);
    if (this.#joined) return this.#joined.admit(options);
    // The session keeps its connection beyond the transaction.
    const acquire = async (caller: Caller): Promise<Lease> => {
      this.#held = await this.#hold(caller);
      return { connection: this.#held.connection, release() {} };
    };
    this.#own = new Transaction({ acquire }, options);
  }

  async commit(): Promise<void> {
    this.#joined?.admit();
    await this.#own?.commit();
    this.#own = undefined;
  }

  async rollback(): Promise<void> {
    await (this.#joined ?? this.#own)?.rollback(new Error("Kysely's transaction was rolled back."));
    this.#own = undefined;
  }

  release(): void {
    if (this.#held) this.#held.release();
    else this.#lease?.then((lease) => lease.release()).catch(() => {});
  }

  async #execute<Row>(
    query: CompiledQuery,
    signal: AbortSignal | undefined,
    isLast: boolean,
  ): Promise<QueryResult<Row>> {
    const { sql, parameters: values } = query;
    const finish = this.#observer?.start(/\w+/.exec(sql)?.[0].toLowerCase() ?? '', () => sqlQueryOf(query));
    try {
      const transaction = this.#joined ?? this.#own;
      let result: QueryResult<unknown>;
      if (transaction) result = await transaction.query({ sql, values }, signal);
      else {
        const caller = new Caller('query', signal);
        this.#held = await this.#hold(caller);
        result = await this.#held.connection.query({ sql, values }, () => {
          caller.requireWaiting();
          caller.noteSent({ writes: !isSelect(sql) });
        });
      }
      finish?.();
      return result as QueryResult<Row>;
    } catch (error) {
      finish?.(error);
      explainFailure(error, query);
      throw error;
    } finally {
      if (isLast) this.release();
    }
  }

  #hold(caller: Caller): Promise<Lease> {
    this.#lease ??= this.#pool.acquire(caller);
    return this.#lease;
  }
}
