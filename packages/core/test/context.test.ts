import { setTimeout } from 'node:timers/promises';
import { ContextDemand, createApp, currentContext, detached, withContext } from '@tenon/core';
import { expect, it, vi } from 'vitest';
import { moduleOf, started } from './support.js';

const caller = (name: string) => ({ principal: { name, groups: [], claims: {} } });

it('CORE-20 each call keeps its own context', async () => {
  const nameAfter = (ms: number) => setTimeout(ms).then(() => currentContext().principal?.name);
  const calls = [withContext(caller('a'), () => nameAfter(5)), withContext(caller('b'), () => nameAfter(1))];

  expect(currentContext()).toEqual({});
  expect(await Promise.all(calls)).toEqual(['a', 'b']);
  expect(currentContext()).toEqual({});
});

it('CORE-21 an inner context builds on the outer one', () => {
  const [first, second] = [{}, {}];
  const readSignal = vi.fn();
  const limit = Object.defineProperty({}, 'signal', { get: readSignal, enumerable: true });

  withContext({ ...caller('a'), limit, values: new Map([[first, 1]]) }, () => {
    const inner = withContext({ ...caller('b'), values: new Map([[second, 2]]) }, currentContext);

    expect(inner.principal?.name).toBe('b');
    expect(inner.limit === limit).toBe(true);
    expect([inner.values?.get(first), inner.values?.get(second)]).toEqual([1, 2]);
    expect(currentContext().principal?.name).toBe('a');
    expect(currentContext().values?.has(second)).toBe(false);
  });
  expect(readSignal).not.toHaveBeenCalled();
});

it('CORE-21 an inner context can drop the caller and the values', () => {
  const outer = { ...caller('a'), values: new Map([[{}, 1]]) };
  const inner = withContext(outer, () => withContext({ principal: undefined, values: undefined }, currentContext));

  expect(inner).toEqual({});
});

it('CORE-2 the context is not wanted until something in that app asks for it', () => {
  createApp().get(ContextDemand).wanted = true;

  expect(createApp().get(ContextDemand)).toEqual({ wanted: false });
});

it('CORE-22 detached work and a start have no context', async () => {
  const seen: unknown[] = [];
  const watcher = moduleOf('m', (setup) => setup.onStart('services', () => seen.push(currentContext())));

  await withContext(caller('a'), async () => {
    seen.push(await detached(() => setTimeout(1).then(currentContext)));
    await started({ modules: [watcher] });
    seen.push(currentContext());
  });

  expect(seen).toEqual([{}, {}, caller('a')]);
});

it('CORE-21 keeps the request and the attempt under a new limit, and drops them with the limit', () => {
  const outer = { request: { isPending: true }, attempt: { outer: undefined } } as any;
  withContext(outer, () => {
    expect(withContext({ limit: { deadline: 1 } }, currentContext)).toMatchObject(outer);
    expect(withContext({ limit: undefined }, currentContext)).toEqual({});
  });
});
