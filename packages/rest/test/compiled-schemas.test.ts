import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { call, fakeLogger, one, post, served } from './support.js';

const line = () =>
  z.object({
    id: z.int().min(1),
    name: z.string().trim().max(3),
    state: z.enum(['new', 'used']).default('new'),
    note: z.string().nullish(),
    price: z.union([z.number(), z.strictObject({ cents: z.int() })]),
    more: z.looseObject({}).optional(),
  });

/** Counts how often the schema as it was written is asked. */
function watched<S extends z.ZodType>(schema: S) {
  return { schema, asked: vi.spyOn(schema['~standard'], 'validate') };
}

async function echoing(body: z.ZodType, response: z.ZodType) {
  const resources = [one({ method: 'POST', body, response }, (input) => input.body)];
  const { url } = await served({ resources, logger: fakeLogger() });
  return async (sent: unknown) => {
    const { status, text } = await call(url, '/', post(sent));
    return { status, text };
  };
}

const VALID = [{ id: 1, name: ' a ', price: 2, secret: 'x' }];

/** Resolves once a plain schema that was first used after all others has been compiled. */
async function untilCompiled() {
  const { schema, asked } = watched(z.array(line()));
  const echo = await echoing(schema, schema);
  await expect
    .poll(async () => {
      asked.mockClear();
      await echo(VALID);
      return asked.mock.calls.length;
    })
    .toBe(0);
  return echo;
}

it('RST-132 gives the same outputs and violations once a schema is compiled', async () => {
  const compiled = await untilCompiled();
  const refined = z.array(line()).refine(() => true);
  const written = await echoing(refined, refined);
  expect(await compiled(VALID)).toEqual({ status: 200, text: '[{"id":1,"name":"a","state":"new","price":2}]' });

  const mostly = <T>(usual: fc.Arbitrary<T>) =>
    fc.oneof({ arbitrary: usual, weight: 12 }, fc.jsonValue({ maxDepth: 1 }));
  const members = {
    id: mostly(fc.integer({ min: 0, max: 20 })),
    name: mostly(fc.constantFrom('a', ' abc ', '😀😀', '')),
    state: mostly(fc.constant('used')),
    note: mostly(fc.constant(null)),
    price: mostly(fc.constantFrom(1.5, { cents: 1 })),
    more: mostly(fc.constant({ any: [1] })),
    secret: fc.jsonValue({ maxDepth: 1 }),
  };
  const lines = fc.array(fc.record(members, { requiredKeys: ['id', 'name', 'price'] }), { minLength: 1, maxLength: 2 });
  const statuses = new Set<number>();
  for (const body of fc.sample(lines, { seed: 1, numRuns: 80 })) {
    const answer = await written(body);
    statuses.add(answer.status);
    expect(await compiled(body)).toEqual(answer);
  }
  expect([...statuses].sort()).toEqual([200, 400]);
});

it('RST-132 still refuses a result that does not fit', async () => {
  const echo = await echoing(z.unknown(), z.array(line()));
  await echo(VALID);
  await untilCompiled();
  expect((await echo(VALID)).text).not.toContain('secret');
  expect((await echo([{ ...VALID[0], id: 0 }])).status).toBe(500);
});

it.each<[string, (run: () => any) => z.ZodType]>([
  ['a refinement', (run) => z.string().refine(run)],
  ['a superRefine', (run) => z.string().superRefine(() => void run())],
  ['a transform', (run) => z.string().transform(run)],
  ['a preprocess', (run) => z.preprocess(run, z.string())],
  ['a codec', (run) => z.codec(z.string(), z.string(), { decode: run, encode: String })],
  ['a format', (run) => z.stringFormat('mine', run)],
  ['a lazy refinement', (run) => z.lazy(() => z.string().refine(run))],
  ['a refinement in a union', (run) => z.union([z.number(), z.string().refine(run)]).optional()],
])('RST-132 runs %s once for a value, also an invalid one', async (_, make) => {
  const run = vi.fn(() => 'yes');
  const echo = await echoing(z.object({ list: z.array(make(run)), id: z.int() }), z.unknown());
  await echo({ list: ['a'], id: 1 });
  await untilCompiled();
  run.mockClear();
  expect((await echo({ list: ['a'], id: 'no' })).status).toBe(400);
  expect(run).toHaveBeenCalledTimes(1);
});

it('RST-132 compiles nothing under jitless', async () => {
  const { schema, asked } = watched(z.array(line()));
  const echo = await echoing(schema, z.unknown());
  await untilCompiled();
  z.config({ jitless: true });
  onTestFinished(() => void z.config({ jitless: false }));
  await echo(VALID);
  await new Promise(setImmediate);
  await import('zod/v4/core');
  z.config({ jitless: false });
  await untilCompiled();
  await echo(VALID);
  expect(asked).toHaveBeenCalledTimes(2);
});
