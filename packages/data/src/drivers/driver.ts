import type { Logger } from '@tenon/core';
import type { QueryResult } from 'kysely';
import type { Observer } from '../observer.js';
import type { ResolvedOptions } from '../options.js';

export const ISOLATIONS = ['read committed', 'repeatable read', 'serializable'] as const;

export interface BeginOptions {
  readonly isolation?: (typeof ISOLATIONS)[number] | undefined;
  readonly readOnly?: boolean | undefined;
  /** The transaction waits for other processes that migrate, and its queries have no time limit. */
  readonly migrates?: boolean;
}

export interface Statement {
  readonly sql: string;
  readonly values: readonly unknown[];
  /**
   * Lets PostgreSQL keep its plan. It is for Tenon's own statements whose plan does not depend on a table's size, and
   * whose values are text, numbers, buffers or null.
   */
  readonly name?: string | undefined;
}

/** The sole use of one connection, until `release`. */
export interface Connection {
  /** Host and port, or the file. */
  readonly address: string;
  /** `beforeSending` runs after any wait, and throws to hold the statement back. */
  query(statement: Statement, beforeSending?: () => void): Promise<QueryResult<unknown>>;
  /** PostgreSQL's may leave the sending to the first statement. @returns a promise if there is something to wait for. */
  begin(options: BeginOptions): Promise<unknown> | undefined;
  /**
   * Sends what cannot travel with the transaction's next step, which is `next` if that is a statement. It also has the
   * server itself end the statements at `deadline`. @returns a promise if there is something to wait for.
   */
  getReady?(next: Statement | undefined, deadline: number): Promise<unknown> | undefined;
  /** PostgreSQL's runs `last` in the same round trip, and commits only if that succeeds. */
  commit(last?: readonly Statement[]): Promise<void>;
  /** Also ends a running query. It never rejects: a connection that cannot roll back is closed. */
  rollback(): Promise<void>;
  /** The driver's own object, for another query library. */
  lend(): unknown;
  /** @returns a promise if the connection's place is not free yet. It never rejects. */
  release(): Promise<void> | undefined;
  /** In place of `release`: the same connection for its next user, unless it has to go through the driver's pool. */
  successor?(): Connection | undefined;
}

export interface Usage {
  readonly used: number;
  readonly idle: number;
  readonly waiting: number;
  readonly max: number;
}

/** A database package, as a data source sees it. Making one opens nothing. */
export interface Driver {
  /** Host and port, or the file. It holds no secret. */
  readonly address: string;
  /** The database on that server. */
  readonly database?: string | undefined;
  /** The pool of `pg`, or the database of `mongodb`. */
  readonly native?: unknown;
  /** Only SQL drivers have it. */
  acquire?(): Promise<Connection>;
  /** Opens what is not yet open, and asks the database for a sign of life. */
  ping(): Promise<void>;
  /** Whether a failed ping may succeed later with nothing changed here. */
  mayRecover(error: unknown): boolean;
  usage(): Usage;
  /** Only where a transaction holds no connection between its queries. */
  hasOpenTransaction?(): boolean;
  /** Ends whatever still runs. */
  close(): Promise<void>;
}

export interface Surroundings {
  readonly logger: Logger;
  readonly observer: Observer | undefined;
}

export type LoadDriver = (options: ResolvedOptions, surroundings: Surroundings) => Promise<Driver>;

/** A 64-bit integer is a number where that is exact, and else text, in both dialects. */
export function integerOf(value: string | bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}
