import { join } from 'node:path';
import { detached, withContext } from '@tenon/core';
import type { ServedRequest } from '@tenon/core/support';
import { createDataSource, type DataSourceOptions, sql } from '@tenon/data';
import { temporaryFolder } from 'test-support/folders';
import { gate } from 'test-support/gate';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';

afterEach(() => void vi.useRealTimers());

async function notebook(options: Partial<DataSourceOptions> = {}) {
  const source = await createDataSource({ url: 'sqlite::memory:', acquireTimeout: 100_000, ...options });
  onTestFinished(source.close);
  await sql`create table if not exists note (text text)`.execute(source.db);
  return {
    ...source,
    write: (text: string) => sql`insert into note values (${text})`.execute(source.db).then(() => 'sent'),
    notes: async () => (await sql<any>`select text from note`.execute(source.db)).rows.map(({ text }) => text),
    /** Takes the one connection until the result is called. */
    async occupy() {
      const [taken, freed] = [gate(), gate()];
      const held = source.transaction(() =>
        sql`select 1`
          .execute(source.db)
          .then(taken.open as any)
          .then(() => freed.opened),
      );
      await taken.opened;
      return () => Promise.all([freed.open(), held]);
    },
  };
}

/** A request as a server puts it into the call context. */
function client(more: Partial<ServedRequest> = {}) {
  const controller = new AbortController();
  const request = {
    signal: controller.signal,
    isPending: true,
    hasCaused: (reason: unknown) => reason === 'left',
    remote: true,
    ...more,
  };
  return {
    request,
    leave: () => controller.abort('left'),
    serve: (work: () => Promise<unknown>) => outcomeOf(withContext({ request, limit: request }, work)),
  };
}

const outcomeOf = (work: Promise<unknown>) => work.catch((error) => error.code ?? error);
const turn = () => new Promise(setImmediate);

describe('work that this process gives up', () => {
  it('DAT-15 leaves the queue at once, and what follows it is not sent, unless it is detached', async () => {
    const { write, notes, occupy } = await notebook();
    const free = await occupy();
    const controller = new AbortController();
    const limited = (work: () => Promise<unknown>) =>
      outcomeOf(withContext({ limit: { signal: controller.signal } }, work));
    const waiting = limited(() => write('queued'));
    await turn();

    controller.abort('enough');

    expect(await waiting).toBe('enough');
    await free();
    expect(await limited(() => write('later'))).toBe('enough');
    expect(await outcomeOf(withContext({ limit: { deadline: 0 } }, () => write('late')))).toBe('TENON_DATA_TIMEOUT');
    await limited(() => detached(() => write('detached')));
    await limited(() => withContext({ limit: undefined }, () => write('unlimited')));
    expect(await notes()).toEqual(['detached', 'unlimited']);
  });

  it("DAT-15 is not sent after a wait for another connection's lock", async () => {
    const url = `sqlite:${join(temporaryFolder(), 'notes.db')}`;
    const [ours, other] = [await notebook({ url }), await notebook({ url })];
    const free = await other.occupy();
    const controller = new AbortController();
    const waiting = outcomeOf(withContext({ limit: { signal: controller.signal } }, () => ours.write('locked out')));
    await turn();

    controller.abort('enough');
    await free();

    expect([await waiting, await ours.notes()]).toEqual(['enough', []]);
  });

  it('DAT-15 inside a transaction, a dropped write rolls it back and a dropped select does not', async () => {
    const { write, notes, transaction } = await notebook();
    const around = (text: string, step: () => Promise<unknown>) =>
      transaction(async () => {
        await write(text);
        return outcomeOf(withContext({ limit: { signal: AbortSignal.abort('enough') } }, step));
      });
    expect(await around('kept', notes)).toBe('enough');
    expect(await outcomeOf(around('undone', () => write('dropped')))).toBe('TENON_DATA_ROLLED_BACK');
    expect(await notes()).toEqual(['kept']);
  });
});

describe('a client', () => {
  it("DAT-16 drops a request's first query or transaction, by leaving or by its deadline", async () => {
    const { write, notes, occupy, transaction } = await notebook();
    const free = await occupy();
    const [one, two] = [client(), client()];
    const waiting = [one.serve(() => write('query')), two.serve(() => transaction(() => write('transaction')))];
    await turn();

    one.leave();
    two.leave();

    expect(await Promise.all(waiting)).toEqual(['left', 'left']);
    await free();
    expect(await client({ deadline: 0 }).serve(() => write('late'))).toBe('TENON_DATA_TIMEOUT');
    expect(await notes()).toEqual([]);
  });

  it.each(['leaving', 'its deadline'])('DAT-16 cannot cut a handler between two writes by %s', async (how) => {
    const { write, notes, transaction } = await notebook();
    for (const first of [() => write('first'), () => transaction(() => write('first'))]) {
      const { serve, leave, request } = client();
      const outcome = await serve(async () => {
        await first();
        if (how === 'leaving') leave();
        else Object.assign(request, { deadline: 0 });
        await write('second');
        return transaction(() => write('third'));
      });
      expect(outcome).toBe('sent');
    }
    expect(await notes()).toEqual(['first', 'second', 'third', 'first', 'second', 'third']);
  });

  it('DAT-16 still rolls back the transaction of a request that has only read', async () => {
    const { write, notes, transaction } = await notebook();
    const { serve, leave } = client();
    const outcome = await serve(() => notes().then(() => transaction(() => write('undone').then(leave))));
    expect([outcome, await notes()]).toEqual(['left', []]);
  });
});

describe('the queue under overload', () => {
  const fakeClock = () => vi.useFakeTimers({ toFake: ['performance'] });

  it('DAT-17 starts no first query that has less time left than the shortest recent use took', async () => {
    fakeClock();
    const { write, occupy } = await notebook();
    let free = await occupy();
    for (let use = 0; use < 16; use++) {
      vi.advanceTimersByTime(50);
      await free();
      free = await occupy();
    }
    const calls = [99, 101].map((ms) => client({ deadline: performance.now() + ms }).serve(() => write('a')));
    await turn();
    vi.advanceTimersByTime(50);
    await free();
    expect(await Promise.all(calls)).toEqual(['TENON_DATA_TIMEOUT', 'sent']);
  });

  it('DAT-17 refuses the older half once three callers in a row have given up at its head', async () => {
    fakeClock();
    const { write, occupy } = await notebook();
    const free = await occupy();
    const clients = Array.from({ length: 10 }, () => client());
    const calls = [outcomeOf(write('of no request'))];
    for (const { serve } of clients) {
      calls.push(serve(() => write('a')));
      await turn();
      vi.advanceTimersByTime(100);
    }
    for (const index of [9, 0, 1, 2]) clients[index]!.leave();
    await free();

    const [left, busy] = ['left', 'TENON_DATA_BUSY'];
    expect(await Promise.all(calls)).toEqual([
      'sent',
      left,
      left,
      left,
      busy,
      busy,
      busy,
      'sent',
      'sent',
      'sent',
      left,
    ]);
  });

  it.each([
    ['a burst', 900, true, ['sent', 'sent']],
    ['a standing queue of patient clients', 1100, false, ['sent', 'sent']],
    ['a standing queue under load shedding', 1100, true, ['datasource.default', 'sent']],
  ])('DAT-17 judges %s', async (_, waited, sheds, expected) => {
    fakeClock();
    const { write, occupy } = await notebook();
    const free = await occupy();
    const shed = sheds ? (queue: string) => Object.assign(new Error(), { code: queue }) : undefined;
    const calls = [client({ shed }).serve(() => write('old'))];
    await turn();
    vi.advanceTimersByTime(waited);
    calls.push(client({ shed }).serve(() => write('new')));
    await turn();
    await free();
    expect(await Promise.all(calls)).toEqual(expected);
  });
});
