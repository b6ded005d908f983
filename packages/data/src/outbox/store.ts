import { currentContext, detached, TenonError, type Transactions } from '@tenon/core';
import type { QueryResult } from 'kysely';
import { Caller } from '../caller.js';
import type { Statement } from '../drivers/driver.js';
import { inDialect, isConflict } from '../own-sql.js';
import { currentTransaction } from '../scope.js';
import type { Source } from '../source.js';
import type { Dialect } from '../url.js';
import { LoneWrites } from './lone-writes.js';
import { statementsOf } from './statements.js';

const MOST_TRIES = 20;

type OutboxStore = ReturnType<Transactions['outbox']>;
type Row = Record<string, unknown>;

const keyOf = (row: Row): string | undefined => (row.order_key as string | null) ?? undefined;

/** The rows of one channel in `tenon_outbox`. */
export function storeOf(source: Source, namespace: string, channel: string): Omit<OutboxStore, 'open'> {
  const dialect = source.kind as Dialect;
  const sql = statementsOf(dialect);
  const statementOf = (text: string, values: unknown[]): Statement => ({
    sql: inDialect(dialect, text),
    values: [namespace, channel, ...values],
  });
  const addOne = inDialect(dialect, sql.add(1));
  const lone = new LoneWrites<unknown[]>((rows) => run(sql.add(rows.length), ...rows.flat()));

  /** Each statement commits by itself, so a replica that is frozen between two holds no lock. */
  function run(text: string, ...values: unknown[]): Promise<QueryResult<Row>> {
    return detached(async () => {
      for (let tries = 1; ; tries++) {
        const { connection, release } = await source.acquire(new Caller('query'));
        try {
          return (await connection.query(statementOf(text, values))) as QueryResult<Row>;
        } catch (error) {
          if (!isConflict(error) || tries === MOST_TRIES) throw error;
        } finally {
          release();
        }
      }
    });
  }

  /** An operator's call joins the transaction around it, for whose connection it might otherwise wait. */
  function ask(text: string, ...values: unknown[]): Promise<QueryResult<Row>> {
    const joined = currentTransaction(source)?.query(statementOf(text, values));
    return (joined as Promise<QueryResult<Row>> | undefined) ?? run(text, ...values);
  }

  async function addAlone(values: unknown[], onCommit: (isSure: boolean) => void): Promise<void> {
    const caller = new Caller('query');
    caller.requireWaiting();
    caller.noteSent({ writes: true });
    await lone.add(values);
    onCommit(true);
  }

  async function untilNext(): Promise<{ due: number; free: number }> {
    const [row] = (await run(sql.next)).rows;
    return { due: Number(row?.due_in ?? Infinity), free: Number(row?.free_in ?? Infinity) };
  }

  return {
    add({ id, key, body }, notBefore, onCommit) {
      const values = [id, key ?? null, Buffer.from(body.buffer, body.byteOffset, body.byteLength), notBefore ?? 0];
      const transaction = currentTransaction(source);
      if (!transaction) {
        if (currentContext().transaction?.isOpen) throw otherSource(source.name, channel);
        return addAlone(values, onCommit);
      }
      const insert = { name: 'tenon_outbox_add', sql: addOne, values: [namespace, channel, ...values] };
      const taken = dialect === 'postgres' ? transaction.writeSoon(insert) : transaction.query(insert);
      // The commit may be under way before this promise is looked at, but its hooks run later still.
      return taken.then(() => {
        const { hooks } = transaction;
        hooks.afterCommit(() => onCommit(hooks.hasCommitted), { evenIfUnknown: true });
      });
    },
    async claim(holder, limit, lease) {
      const { rows } = await run(sql.claim, holder, limit, lease);
      return rows
        .sort((a, b) => Number(BigInt(a.position as number) - BigInt(b.position as number)))
        .map((row) => ({
          position: String(row.position),
          id: row.id as string,
          key: keyOf(row),
          body: row.body as Uint8Array,
          failures: Number(row.failures),
        }));
    },
    async renew(holder, positions, lease) {
      await run(sql.renew, holder, JSON.stringify(positions), lease);
    },
    async remove(positions) {
      await run(sql.remove, JSON.stringify(positions));
    },
    async giveBack(holder, rows) {
      const alike = new Map<string, string[]>();
      // Failures first: a key must be held for its retry before its later rows are free.
      for (const { position, error, retryIn } of rows.toSorted(
        (a, b) => Number(a.retryIn === 0) - Number(b.retryIn === 0),
      )) {
        const fate = JSON.stringify([retryIn, error]);
        alike.set(fate, [...(alike.get(fate) ?? []), position]);
      }
      for (const [fate, positions] of alike) {
        const [retryIn, error] = JSON.parse(fate) as [number | 'never', string | null];
        const [wait, state] = retryIn === 'never' ? [null, 'set-aside'] : [Math.ceil(retryIn), 'waiting'];
        if (error === null) await run(sql.release, holder, JSON.stringify(positions), wait);
        else await run(sql.fail, holder, JSON.stringify(positions), wait, state, error);
      }
    },
    async advance() {
      let next = await untilNext();
      if (next.due <= 0) {
        await run(sql.advance);
        next = await untilNext();
      }
      const wait = Math.min(next.due, next.free);
      return wait === Infinity ? undefined : Math.max(wait, 0);
    },
    async backlog() {
      const [{ waiting, delayed, set_aside, age } = {}] = (await ask(sql.backlog)).rows;
      return {
        waiting: Number(waiting),
        delayed: Number(delayed),
        setAside: Number(set_aside),
        age: Math.max(Number(age), 0),
      };
    },
    listSetAside: async (limit) =>
      (await ask(sql.listSetAside, limit)).rows.map((row) => ({
        id: row.id as string,
        key: keyOf(row),
        createdAt: new Date(Number(row.created_at)),
        failures: Number(row.failures),
        error: String(row.error ?? ''),
      })),
    retry: async (id) => Number((await ask(sql.retry, id ?? null)).numAffectedRows),
    discard: async (id) => Number((await ask(sql.discard, id)).numAffectedRows),
  };
}

function otherSource(source: string, channel: string): TenonError {
  const cause = `The outbox of "${channel}" is in the data source "${source}", and cannot commit with a transaction of another.`;
  return new TenonError('TENON_DATA_NO_SOURCE', `${cause} Name that one, as in outbox: { source }.`);
}
