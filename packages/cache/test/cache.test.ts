import { Readable } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { AccessError, createMemoryState, currentContext, noteFallback, withContext } from '@tenon/core';
import { gate } from 'test-support/gate';
import { describe, expect, it, vi } from 'vitest';
import { type CacheOptions, createCache } from '../src/index.js';
import { cacheWith, fakeTime, heldLoad, settled, spyLogger, transaction } from './support.js';

describe.each(['local', 'memory', 'shared'] as const)('in the store %s', (store) => {
  const make = (options: CacheOptions = {}) =>
    cacheWith({ name: 'books', store, sharedState: createMemoryState(), ...options });

  it('CCH-3 keeps nothing of the call that loaded a value', async () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    const cache = make();
    async function loadForRequest() {
      const headers = { authorization: 'Bearer secret' };
      await withContext({ headers }, () => cache.get('a', () => 'first'));
      return new WeakRef(headers);
    }
    const request = await loadForRequest();
    // A WeakRef keeps its target for the rest of the turn.
    await new Promise(setImmediate);
    collect();
    expect(request.deref()).toBeUndefined();
    expect(await cache.get('a', () => 'second')).toBe('first');
  });

  it('CCH-1 loads once and then gives the stored value, also a falsy one', async () => {
    const cache = make();
    for (const [key, value] of [{ title: 'Emma' }, undefined, null, 0, '', false].entries()) {
      expect(await cache.get(key, async () => value)).toEqual(value);
      expect(await cache.get(key, () => 'again')).toEqual(value);
    }
    expect(cache.stats()).toEqual({ size: 6, hits: 6, misses: 6, loads: 6, evictions: 0 });
  });

  it.each([
    [undefined, 300_000],
    ['1m', 60_000],
    ['40d', 40 * 86_400_000],
  ])('CCH-2 with a ttl of %s, a value expires that long after its load ended', async (ttl, ms) => {
    fakeTime();
    const cache = make({ ttl });
    const slow = cache.get('k', () => new Promise((resolve) => setTimeout(resolve, 5000, 'old')));
    await vi.advanceTimersByTimeAsync(5000);
    await slow;
    await vi.advanceTimersByTimeAsync(ms - 1);
    expect(await cache.get('k', () => 'new')).toBe('old');
    await vi.advanceTimersByTimeAsync(1);
    expect(cache.stats().size).toBe(0);
    expect(await cache.get('k', () => 'new')).toBe('new');
    expect(await cache.get('k', () => 'newer')).toBe('new');
  });

  it('CCH-3 drops the value that was used least recently', async () => {
    const cache = make({ maxEntries: 2 });
    for (const key of ['a', 'b', 'a', 'c']) await cache.get(key, () => 'old');
    await settled();
    expect(cache.stats()).toMatchObject({ size: 2, evictions: 1 });
    expect([await cache.get('a', () => 'new'), await cache.get('b', () => 'new')]).toEqual(['old', 'new']);
  });

  it('CCH-4 keeps keys that differ apart, and finds equal ones', async () => {
    const long = 'x'.repeat(1000);
    const keys = () => [
      ...[1, '1', 1n, '1n', [1], ['1'], [[1]], { 0: 1 }, true, 'true', 0, -0, Number.NaN, 'NaN', Infinity, -Infinity],
      ...[undefined, null, 'undefined', 'null', '', '""', '\x01""', '\x01null', '\0', '\ud800', '\ud801', '\ufffd'],
      ...[[], {}, [undefined], [null], new Array(1), new Array(2), Object.assign([], { a: 1 }), { a: undefined }],
      ...[
        ['a', 'b'],
        ['a,b'],
        ['a","b'],
        { a: 1, b: 2 },
        { b: 2, a: 1 },
        { 'a":1,"b': 2 },
        JSON.parse('{"__proto__":1}'),
      ],
      ...[
        [
          { a: 1, b: 2 },
          { b: 2, a: 1 },
        ],
        [
          { b: 2, a: 1 },
          { a: 1, b: 2 },
        ],
        Object.defineProperty({}, 'a', { value: 7 }),
      ],
      ...[new Date(1), new Date(2), new Date(Number.NaN), new Date(1).toISOString(), /a/, /a/i, new URL('http://a/')],
      ...[new Map([[1, 2]]), new Map([[1, 3]]), new Set([1, 2]), new Set([2, 1]), new Set([[1, 2]]), [[1, 2]]],
      ...[
        Buffer.from([1]),
        Buffer.from([2]),
        Uint8Array.of(1),
        `${long}a`,
        `${long}b`,
        `${long}\ud800`,
        `${long}\ud801`,
      ],
    ];
    const cache = make();
    for (const [index, key] of keys().entries()) expect(await cache.get(key, () => index)).toBe(index);
    for (const [index, key] of keys().entries()) expect(await cache.get(key, () => -1)).toBe(index);
  });

  it('CCH-6 gives the same object from memory, and a copy from the shared state', async () => {
    const cache = make();
    const book = await cache.get('k', () => ({ title: 'Emma' }));
    expect((await cache.get('k', () => ({}))) === book).toBe(store !== 'shared');
  });

  it('CCH-6 refuses a result that can be read only once', async () => {
    const cache = make();
    const stream = Readable.from(['a']);
    for (const value of [
      stream,
      new Response('a'),
      [1].values(),
      new ReadableStream(),
      { status: 200, body: stream },
    ]) {
      await expect(cache.get('k', () => value)).rejects.toMatchObject({ code: 'TENON_CACHE_BAD_VALUE' });
    }
  });

  it('CCH-7 does not store what unless picks, and removes the stale value', async () => {
    fakeTime();
    const cache = make({ ttl: 1000, staleWhileRevalidate: '1h' });
    const get = (value: string | null) => cache.get('k', () => value, { unless: (found) => found === null });
    expect([await get(null), await get('a'), await get('b')]).toEqual([null, 'a', 'a']);
    await vi.advanceTimersByTimeAsync(1000);
    expect(await get(null)).toBe('a');
    await settled();
    expect(await get('c')).toBe('c');
  });

  it('CCH-9 loads once for concurrent misses', async () => {
    const cache = make();
    const { load, give } = heldLoad();
    const all = Promise.all(Array.from({ length: 50 }, () => cache.get('k', load)));
    await settled();
    expect(await cache.get('other', () => 'free')).toBe('free');
    give('v');
    expect(await all).toEqual(Array(50).fill('v'));
    expect(load).toHaveBeenCalledOnce();
  });

  it('CCH-10 gives a failure to all who wait, and loads again at once', async () => {
    const cache = make();
    const { load, fail } = heldLoad();
    const error = new Error('Down');
    const waiting = [cache.get('k', load), cache.get('k', load)].map((one) => one.catch((thrown) => thrown));
    await settled();
    fail(error);
    expect(await Promise.all(waiting)).toEqual([error, error]);
    expect(load).toHaveBeenCalledOnce();
    const throwing = () => {
      throw error;
    };
    expect(await cache.get('k', throwing).catch(() => cache.get('k', () => 'v'))).toBe('v');
  });

  describe.each(['option', 'context'])('with the signal in the %s', (place) => {
    const getWith = (
      cache: ReturnType<typeof make>,
      load: (input: { signal: AbortSignal }) => unknown,
      signal: AbortSignal,
    ) =>
      place === 'option'
        ? cache.get('k', load, { signal })
        : withContext({ limit: { signal } }, () => cache.get('k', load));

    it('CCH-11 lets the first caller leave without failing the others', async () => {
      const cache = make();
      const { load, give, began } = heldLoad();
      const first = new AbortController();
      const leaving = getWith(cache, load, first.signal);
      const staying = cache.get('k', load);
      await settled();
      first.abort('gone');
      await expect(leaving).rejects.toBe('gone');
      expect((await began).aborted).toBe(false);
      give('v');
      expect([await staying, await cache.get('k', () => 'new')]).toEqual(['v', 'v']);
      expect(load).toHaveBeenCalledOnce();
    });

    it('CCH-11 aborts the load when all have left, and begins none for a caller who has', async () => {
      const cache = make();
      const { load, give, began } = heldLoad();
      const callers = [new AbortController(), new AbortController()];
      const waiting = Promise.allSettled(callers.map(({ signal }) => getWith(cache, load, signal)));
      await settled();
      for (const caller of callers) caller.abort();
      await waiting;
      expect((await began).aborted).toBe(true);
      give('late');
      await settled();
      await expect(getWith(cache, load, AbortSignal.abort('gone'))).rejects.toBe('gone');
      expect(load).toHaveBeenCalledOnce();
      expect(await cache.get('k', () => 'new')).toBe('new');
    });
  });

  it("CCH-11 runs a load as its caller, but with its own signal and without the caller's limits", async () => {
    const principal = { name: 'ann', groups: [], claims: {} };
    const limit = { deadline: performance.now() + 1e7, signal: new AbortController().signal };
    const context = { principal, limit, request: limit as never, attempt: limit as never };
    const load = vi.fn(({ signal }) => {
      const { principal: caller, limit: own, request, attempt } = currentContext();
      expect([caller, own?.deadline, request, attempt]).toEqual([principal, undefined, undefined, undefined]);
      expect([own?.signal === signal, signal === limit.signal]).toEqual([true, false]);
    });
    await withContext(context, () => make().get('k', load));
    expect(load).toHaveBeenCalledOnce();
  });

  it.each([
    ['after its caller has left', new Error('The request scope has ended'), true],
    ['with an abort', new DOMException('Aborted', 'AbortError'), false],
    ['with a refusal of its caller', new AccessError(403), false],
  ])('CCH-12 loads again for the others when a load fails %s', async (_, error, leaves) => {
    const cache = make();
    const { load, fail } = heldLoad();
    const first = new AbortController();
    const starter = cache.get('k', load, { signal: first.signal }).catch(() => 'failed');
    await settled();
    const own = vi.fn(() => 'own');
    const others = [cache.get('k', own), cache.get('k', own)];
    await settled();
    if (leaves) first.abort();
    fail(error);
    expect(await Promise.all([starter, ...others])).toEqual(['failed', 'own', 'own']);
    expect(own).toHaveBeenCalledOnce();
  });

  it.each([
    [undefined, 30_000],
    ['2s', 2000],
  ])('CCH-13 gives a hanging load up after a loadTimeout of %s', async (loadTimeout, ms) => {
    fakeTime();
    const cache = make({ loadTimeout });
    const { load, give, began } = heldLoad();
    const waiting = Promise.all([1, 2].map(() => cache.get('k', load).catch((error) => error.code)));
    await vi.advanceTimersByTimeAsync(ms - 1);
    expect((await began).aborted).toBe(false);
    await vi.advanceTimersByTimeAsync(1);
    expect(await waiting).toEqual(['TENON_CACHE_LOAD_TIMEOUT', 'TENON_CACHE_LOAD_TIMEOUT']);
    expect((await began).aborted).toBe(true);
    expect(await cache.get('k', () => 'new')).toBe('new');
    give('late');
    await settled();
    expect(await cache.get('k', () => 'newer')).toBe('new');
  });

  it('CCH-14 does not wait for itself', async () => {
    const cache = make();
    const inner = () => cache.get('b', () => cache.get('a', () => 'inner'));
    expect(await cache.get('a', async () => `outer ${await inner()}`)).toBe('outer inner');
    expect(await cache.get('a', () => 'new')).toBe('outer inner');
  });

  it('CCH-15 serves a stale value while one load replaces it, and only for the time given', async () => {
    fakeTime();
    const cache = make({ ttl: 1000, staleWhileRevalidate: 5000 });
    await cache.get('k', () => 'old');
    await vi.advanceTimersByTimeAsync(1000);
    const { load, give, began } = heldLoad();
    const caller = new AbortController();
    expect(await Promise.all([1, 2].map(() => cache.get('k', load, { signal: caller.signal })))).toEqual([
      'old',
      'old',
    ]);
    caller.abort();
    expect((await began).aborted).toBe(false);
    give('new');
    await settled();
    expect(await cache.get('k', load)).toBe('new');
    expect(load).toHaveBeenCalledOnce();
    await vi.advanceTimersByTimeAsync(6000);
    expect(await cache.get('k', () => 'newest')).toBe('newest');
  });

  it('CCH-15 keeps the stale value when a refresh fails, but not past an invalidation', async () => {
    fakeTime();
    const logger = spyLogger();
    const cache = make({ ttl: 1000, staleWhileRevalidate: '1m', logger });
    await cache.get('k', () => 'old');
    await vi.advanceTimersByTimeAsync(1000);
    const err = new Error('Down');
    for (const _ of [1, 2]) {
      expect(await cache.get('k', () => Promise.reject(err))).toBe('old');
      await settled();
    }
    expect(logger.warn.mock.calls).toEqual([[{ cache: 'books', err }, expect.stringContaining('could not refresh')]]);
    const { load, give } = heldLoad();
    expect(await cache.get('k', load)).toBe('old');
    await cache.invalidate('k');
    give('beaten');
    await settled();
    expect(await cache.get('k', () => 'new')).toBe('new');
  });

  it('CCH-16 stores no fallback, nor what was made of one by a caller who only waited for it', async () => {
    const [inner, outer] = [make(), make()];
    const held = gate();
    const standIn = () => inner.get('k', () => held.opened.then(noteFallback).then(() => 'stand-in'));
    const calls = [standIn(), outer.get('k', async () => `page of ${await standIn()}`)];
    await settled();
    held.open();
    expect(await Promise.all(calls)).toEqual(['stand-in', 'page of stand-in']);
    expect(inner.stats().loads).toBe(1);
    expect([await inner.get('k', () => 'real'), await outer.get('k', () => 'real')]).toEqual(['real', 'real']);
    expect(await outer.get('k', () => 'again')).toBe('real');
  });

  it('CCH-17 invalidates one key in any order of its properties, or all keys', async () => {
    const cache = make();
    const keys = [{ a: 1, b: 2 }, { b: 2, a: 1 }, 7, '7'];
    const read = (value: string) => Promise.all(keys.map((key) => cache.get(key, () => value)));
    await read('old');
    await cache.invalidate({ b: 2, a: 1 });
    await cache.invalidate(7);
    expect(cache.stats().size).toBe(1);
    expect(await read('new')).toEqual(['new', 'new', 'new', 'old']);
    await cache.invalidateAll();
    expect(cache.stats().size).toBe(0);
    expect(await read('newest')).toEqual(Array(4).fill('newest'));
  });

  it.each([
    ['invalidate', 'before'],
    ['invalidate', 'after'],
    ['invalidateAll', 'before'],
    ['invalidateAll', 'after'],
  ] as const)('CCH-18 %s beats a load that ends %s the next one', async (method, order) => {
    const cache = make();
    const [old, fresh] = [heldLoad(), heldLoad()];
    const early = [cache.get('k', old.load), cache.get('k', old.load)];
    await settled();
    await cache[method]('k');
    const late = cache.get('k', fresh.load);
    await fresh.began;
    for (const give of [() => old.give('old'), () => fresh.give('new')][order === 'before' ? 'slice' : 'reverse']()) {
      give();
      await settled();
    }
    expect(await Promise.all([...early, late, cache.get('k', () => 'miss')])).toEqual(['old', 'old', 'new', 'new']);
  });

  it.each([
    ['commit', 'new'],
    ['unknown', 'new'],
    ['rollback', 'old'],
  ] as const)('CCH-19 an invalidation waits for the outcome %s', async (outcome, expected) => {
    const cache = make();
    const tx = transaction();
    await cache.get('k', () => 'old');
    await tx.run(() => cache.invalidate('k'));
    expect(await cache.get('k', () => 'early')).toBe('old');
    await tx.end(outcome);
    expect(await transaction().run(() => cache.get('k', () => 'new'))).toBe(expected);
    expect(await cache.get('k', () => 'new')).toBe(expected);
    await tx.run(() => cache.invalidate('k'));
    expect(await cache.get('k', () => 'at once')).toBe('at once');
  });

  it.each([
    [1000, 'old'],
    [1001, 'new'],
  ])('CCH-19 a transaction that invalidates %i keys leaves another %s', async (count, expected) => {
    const cache = make();
    const tx = transaction();
    await cache.get('other', () => 'old');
    for (let key = 0; key < count; key++) await tx.run(() => cache.invalidate(key));
    await tx.end('commit');
    expect(await cache.get('other', () => 'new')).toBe(expected);
  });

  it('CCH-20 neither shares nor stores a load in a transaction', async () => {
    const cache = make();
    const tx = transaction();
    const [inside, outside] = [heldLoad(), heldLoad()];
    const calls = [tx.run(() => cache.get('k', inside.load)), cache.get('k', outside.load)];
    await Promise.all([inside.began, outside.began]);
    expect(await tx.run(() => cache.get('k', () => 'own'))).toBe('own');
    outside.give('committed');
    await settled();
    inside.give('uncommitted');
    expect(await Promise.all(calls)).toEqual(['uncommitted', 'committed']);
    await tx.run(() => cache.get('other', () => 'uncommitted'));
    await tx.end('commit');
    expect([await cache.get('k', () => 'new'), await cache.get('other', () => 'new')]).toEqual(['committed', 'new']);
  });

  it('CCH-20 serves a transaction hits, but not for what it has invalidated, and begins no refresh', async () => {
    fakeTime();
    const cache = make({ ttl: 1000, staleWhileRevalidate: '1m' });
    const tx = transaction();
    const read = () => Promise.all(['a', 'b'].map((key) => cache.get(key, () => 'own')));
    for (const key of ['a', 'b']) await cache.get(key, () => 'old');
    await vi.advanceTimersByTimeAsync(1000);
    await tx.run(() => cache.invalidate('a'));
    expect(await tx.run(read)).toEqual(['own', 'old']);
    await settled();
    expect(await tx.run(() => transaction().run(read))).toEqual(['own', 'old']);
    await tx.run(() => cache.invalidateAll());
    expect(await tx.run(read)).toEqual(['own', 'own']);
  });

  it('CCH-38 close aborts refreshes and leaves no timer, and later calls only load', async () => {
    fakeTime();
    const logger = spyLogger();
    const cache = make({ ttl: 1000, staleWhileRevalidate: '1m', logger });
    await cache.get('k', () => 'old');
    await vi.advanceTimersByTimeAsync(1000);
    const { load, began } = heldLoad();
    await cache.get('k', load);
    await cache.close();
    expect([(await began).aborted, vi.getTimerCount(), cache.stats().size]).toEqual([true, 0, 0]);
    expect([await cache.get('k', () => 'a'), await cache.get('k', () => 'b')]).toEqual(['a', 'b']);
    expect(logger.warn).not.toHaveBeenCalled();
  });
});

it('CCH-3 holds 10,000 values by default', async () => {
  const cache = createCache();
  await Promise.all(Array.from({ length: 10_001 }, (_, key) => cache.get(key, () => key)));
  expect(cache.stats()).toMatchObject({ size: 10_000, evictions: 1 });
});

it('CCH-5 takes plain data without a prototype, and from another realm', async () => {
  const cache = createCache();
  await cache.get({ ids: [1] }, () => 'hit');
  for (const key of [Object.assign(Object.create(null), { ids: [1] }), runInNewContext('({ ids: [1] })')]) {
    expect(await cache.get(key, () => 'miss')).toBe('hit');
  }
});

class Money {
  readonly #cents = 5;
  toJSON() {
    return this.#cents;
  }
}
const cycle: { self?: unknown } = {};
cycle.self = cycle;

it.each<[string, unknown]>([
  ['key.price is an instance of Money', { price: new Money() }],
  ['key[1] is a function', [1, () => {}]],
  ['key is a symbol', Symbol('a')],
  ['key has a symbol', { [Symbol('a')]: 1 }],
  ['key is an instance of Promise', Promise.resolve(1)],
  ['key is an instance of Tags', new (class Tags extends Set {})()],
  ['key is an instance of Row', new (class Row extends Array {})()],
  ['key is an instance of Object', Object.create({ inherited: 1 })],
  ['refers to itself', cycle],
])('CCH-5 refuses a key: %s', async (text, key) => {
  const cache = createCache();
  const refusal = { code: 'TENON_CACHE_BAD_KEY', message: expect.stringContaining(text) };
  await expect(cache.get(key, () => 1)).rejects.toMatchObject(refusal);
  await expect(cache.invalidate(key)).rejects.toMatchObject(refusal);
});

it.each<[object, string]>([
  [{ max: 5 }, '"max" is not an option'],
  [{ ttl: 0 }, 'ttl'],
  [{ ttl: Infinity, maxEntries: 0 }, '2 problems'],
  [{ maxEntries: 1.5 }, 'maxEntries'],
  [{ staleWhileRevalidate: -1 }, 'staleWhileRevalidate'],
  [{ loadTimeout: '30d' }, 'loadTimeout'],
  [{ store: 'redis' }, 'memory, local, shared'],
  [{ store: 'shared' }, 'needs the option "sharedState"'],
  [{ name: 'a:b' }, 'The name of a cache'],
  [{ sharedState: createMemoryState() }, 'needs a "name"'],
  [{ name: 'a', sharedState: Promise.resolve() }, 'must be a shared state'],
])('CCH-8 refuses the options %o', (options, text) => {
  expect(() => createCache(options)).toThrow(text);
});

it.each<[unknown[], string]>([
  [['k'], 'needs a function'],
  [['k', () => 1, { ttl: 5 }], '"ttl" is not an option'],
  [['k', () => 1, { signal: 5 }], '"signal"'],
  [['k', () => 1, { unless: true }], '"unless"'],
  [['k', () => 1, AbortSignal.abort()], '{ signal }'],
])('CCH-8 refuses get with %o', async (args, text) => {
  const cache = createCache();
  await expect(Reflect.apply(cache.get, cache, args)).rejects.toThrow(text);
});

it('CCH-39 is closed by await using', async () => {
  const cache = createCache();
  {
    await using open = cache;
    await open.get('a', () => 'stored');
    expect(await open.get('a', () => 'loaded')).toBe('stored');
  }
  await cache.get('b', () => 'stored');
  expect(await cache.get('b', () => 'loaded')).toBe('loaded');
});
