import { hash } from 'node:crypto';
import { detached, InterceptorPriorities, type ReceiptClaim, type ReceiptOutcome, type Receipts } from '@tenon/core';
import { adaptLogger } from '@tenon/core/support';
import { Caller } from '../caller.js';
import { codeOf } from '../errors.js';
import { originOf } from '../origin.js';
import { ensureTables } from '../own-tables.js';
import { currentTransaction, type TransactionOptions, transact } from '../scope.js';
import type { Source } from '../source.js';
import { Transaction } from '../transaction.js';
import type { Dialect } from '../url.js';
import { type Entry, RECEIPT_TABLES, ROWS_IN_A_SWEEP, type Statements, statementsOf, valuesOf } from './table.js';
import { BUSY, Turns } from './turns.js';

const SWEEP_MS = 60_000;
/** Above `read committed`, this is how PostgreSQL says that a rival has committed since the snapshot. */
const SERIALIZATION_FAILURE = '40001';
const DONE: ReceiptOutcome = { state: 'done' };

type Work = Parameters<Receipts['once']>[1];

/** Thrown to end a transaction that has found nothing to do. A commit would wait for the disk. */
class NothingToDo {
  readonly outcome: ReceiptOutcome;

  constructor(outcome: ReceiptOutcome) {
    this.outcome = outcome;
  }
}

/** The receipts in one database. */
export class ReceiptStore {
  readonly #source: Source;
  readonly #statements: Statements;
  readonly #turns = new Turns();
  #sweepTimer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(source: Source) {
    this.#source = source;
    this.#statements = statementsOf(source.kind as Dialect);
  }

  /** Makes the table, and sweeps it until this or the data source is closed. */
  open(): Promise<void> {
    return detached(async () => {
      await ensureTables(this.#source.kind as Dialect, this.#source, RECEIPT_TABLES);
      await this.#sweep();
    });
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#sweepTimer);
  }

  receiptsOf(name: readonly string[], options: TransactionOptions): Receipts {
    const owner = JSON.stringify(name);
    const once = ({ key, ttl, wait }: ReceiptClaim, work: Work): Promise<ReceiptOutcome> => {
      const id = hash('sha256', owner + JSON.stringify(key), 'buffer');
      const entry = { id, owner, ttl: Math.ceil(ttl) };
      return this.#turns.take(id.toString('latin1'), wait, (onClaimed) => {
        return this.#try(entry, options, () => {
          onClaimed();
          return work();
        });
      });
    };
    return { priority: InterceptorPriorities.transaction, once };
  }

  async #try(entry: Entry, options: TransactionOptions, work: Work): Promise<ReceiptOutcome> {
    const isNested = currentTransaction(this.#source) !== undefined;
    // The content then costs no round trip of its own.
    const travelsAlong = !isNested && this.#source.kind === 'postgres';
    const claimAndWork = async (): Promise<ReceiptOutcome> => {
      const transaction = currentTransaction(this.#source) as Transaction;
      const found = await this.#claim(transaction, entry, isNested);
      if (found && isNested) return found;
      if (found) throw new NothingToDo(found);
      const content = await work();
      if (!content) return DONE;
      const fill = {
        name: 'tenon_receipts_fill',
        sql: this.#statements.fill,
        values: [entry.id, Buffer.from(content)],
      };
      if (travelsAlong) transaction.endWith(fill);
      else await transaction.query(fill);
      return DONE;
    };
    try {
      return await transact(this.#source, claimAndWork, options);
    } catch (error) {
      if (error instanceof NothingToDo) return error.outcome;
      throw error;
    }
  }

  /** @returns `undefined` if the key is now this transaction's. */
  async #claim(transaction: Transaction, entry: Entry, isNested: boolean): Promise<ReceiptOutcome | undefined> {
    const { claim, read } = this.#statements;
    try {
      const claimed = await transaction.query({ name: 'tenon_receipts_claim', sql: claim, values: valuesOf(entry) });
      if (claimed.numAffectedRows) return undefined;
      const [row] = (await transaction.query({ sql: read, values: [entry.id] })).rows as { content: Buffer | null }[];
      return row ? { state: 'repeated', content: row.content ?? undefined } : BUSY;
    } catch (error) {
      if (codeOf(error) === SERIALIZATION_FAILURE && !isNested) return BUSY;
      throw error;
    }
  }

  async #sweep(): Promise<void> {
    if (this.#source.state !== 'open') return;
    const transaction = new Transaction(this.#source, { isolation: 'read committed' }, new Caller('transaction'));
    let hasMore = false;
    try {
      const { numAffectedRows } = await transaction.query({ sql: this.#statements.sweep, values: [] });
      await transaction.commit();
      hasMore = Number(numAffectedRows) === ROWS_IN_A_SWEEP;
    } catch (err) {
      await transaction.rollback(err);
      const logger = adaptLogger(originOf(this.#source)?.logger);
      if (!this.#isClosed) logger.warn({ err, datasource: this.#source.name }, 'Removing expired receipts failed');
    }
    if (!this.#isClosed) this.#sweepTimer = setTimeout(() => this.#sweep(), hasMore ? 0 : SWEEP_MS).unref();
  }
}
