import { getEventListeners } from 'node:events';
import {
  bytesOf,
  encodingOf,
  hasMoreValuesThan,
  maskUrlPasswords,
  millisecondsOf,
  missingPackage,
  onAbort,
  parseOpenApiYaml,
  requireKnownHooks,
  requireKnownOptions,
  validateInput,
  withoutYamlTrace,
} from '@tenon/core/support';
import * as v from 'valibot';
import { expect, it, onTestFinished, vi } from 'vitest';
import * as yaml from 'yaml';
import { z } from 'zod';
import * as mini from 'zod/mini';

it('CORE-48 shares one listener on a signal', () => {
  const controller = new AbortController();
  const { signal } = controller;
  const join = () =>
    Array.from({ length: 50 }, () => vi.fn()).map((heard) => ({ heard, leave: onAbort(signal, heard) }));
  for (const { leave } of join()) leave!();
  expect(getEventListeners(signal, 'abort')).toEqual([]);

  const [left, ...staying] = join();
  left!.leave!();
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  controller.abort('gone');
  expect(left!.heard).not.toHaveBeenCalled();
  for (const { heard } of [...staying, ...join()]) expect(heard.mock.calls).toEqual([['gone']]);
});

it('CORE-49 names the unknown options and the known ones', () => {
  const check = (options: unknown) => () => requireKnownOptions(options, ['a', 'b'], (text) => new RangeError(text));
  expect(check({ a: 1 })).not.toThrow();
  expect(check({ a: 1, c: 1 })).toThrow(new RangeError('"c" is not an option. The options are: a, b.'));
  expect(check({ c: 1, d: 1 })).toThrow('"c", "d" are not options.');
  for (const other of [null, 'a', [], () => {}]) expect(check(other)).toThrow('given as an object');
});

it('CORE-49 refuses an unknown hook in a literal, and no member of an instance', () => {
  const check = (hooks: unknown) => () => requireKnownHooks(hooks, ['before'], (text) => new RangeError(text));
  class Counting {
    count = 0;
    before() {}
  }
  expect(check({ before() {} })).not.toThrow();
  expect(check(new Counting())).not.toThrow();
  expect(check({ before() {}, afer() {} })).toThrow('"afer" is not an option. The options are: before.');
  for (const other of [null, undefined, 'a', [], Counting]) expect(check(other)).toThrow('given as an object');
});

it.each(['a=ü€', '\uFEFFa=ü€', '\uFEFF€'])('CORE-50 finds the encoding of %j', (text) => {
  const little = () => Buffer.from(text, 'utf16le');
  const files = [Buffer.from(text), little(), little().swap16(), Buffer.alloc(0), Buffer.alloc(4)];
  expect(files.map(encodingOf)).toEqual(['utf-8', 'utf-16le', 'utf-16be', 'utf-8', 'utf-8']);
});

it('CORE-51 reads a time and a size, masks a password, and hides a variable for a while', () => {
  expect([5, '2s', 'soon', undefined, {}].map(millisecondsOf)).toEqual([5, 2000, NaN, NaN, NaN]);
  expect([5, '2KiB', '2s', undefined].map(bytesOf)).toEqual([5, 2048, NaN, NaN]);
  expect(maskUrlPasswords('No pg://app:a@b/c@db/x or http://db:80/x')).toBe('No pg://app:***@db/x or http://db:80/x');

  vi.stubEnv('LOG_STREAM', 'yes');
  vi.stubEnv('LOG_TOKENS', undefined);
  onTestFinished(() => void vi.unstubAllEnvs());
  const fail = () => expect.unreachable(`It is ${process.env.LOG_STREAM}`);
  expect(() => withoutYamlTrace(fail)).toThrow('It is undefined');
  expect([process.env.LOG_STREAM, 'LOG_TOKENS' in process.env]).toEqual(['yes', false]);
});

it('CORE-52 says how to get a package', async () => {
  const absent = 'no-such-package';
  await expect(import(absent).catch(missingPackage('NO_DRIVER', absent, 'other'))).rejects.toMatchObject({
    code: 'NO_DRIVER',
    message:
      'The package that this needs is not installed. Run "npm install no-such-package" or "npm install other". If it is missing only where you deploy, run "npm install --save-prod no-such-package" and build again.',
  });
  expect(() => missingPackage('NO_DRIVER', 'native')(new Error('No binary\nat all'))).toThrow(
    'did not load (No binary). Run "npm install native".',
  );
});

it("CORE-53 reads OpenAPI's YAML", () => {
  const parse = (text: string) => parseOpenApiYaml(text, yaml);
  expect(parse('x: &x { title: A }\rinfo: { <<: *x, version: 1.10 }')).toEqual({
    x: { title: 'A' },
    info: { title: 'A', version: '1.10' },
  });
  expect(() => parse('a:\n  b: 1\n  b: 2')).toThrow('Map keys must be unique at line 3, column 3');
  expect(() => parse('a: 1\nb: @c')).toThrow(/ at line 2, column 4$/);
});

it('CORE-54 counts items and members, and nothing within other objects', () => {
  const data = [null, { a: [1, undefined] }, Object.assign(Object.create(null), { b: 'text' }), Buffer.alloc(99)];
  expect([7, 8].map((most) => hasMoreValuesThan(most, data))).toEqual([true, false]);
  expect([undefined, null, 'text'].map((value) => hasMoreValuesThan(0, value))).toEqual([false, false, false]);
  const ring: unknown[] = [];
  ring.push(ring);
  expect(hasMoreValuesThan(1_000_000, ring)).toBe(true);
});

it.each([
  ['zod', z.array(z.object({ a: z.string() })), 1],
  ['zod/mini', mini.array(mini.object({ a: mini.string() })), 1],
  ['asynchronous zod', z.array(z.object({ a: z.string().refine(async () => true) })), 1],
  ['Valibot', v.array(v.object({ a: v.string() })), 5001],
])('CORE-54 validates small and large input with %s', async (_name, schema, issues) => {
  const check = async (count: number, item: object): Promise<any> => validateInput(schema, Array(count).fill(item));
  expect((await check(5000, {})).issues).toHaveLength(5000);
  expect((await check(5001, {})).issues).toHaveLength(issues);
  expect((await check(5001, { a: 'kept', b: 'stripped' })).value).toEqual(Array(5001).fill({ a: 'kept' }));
});

it('CORE-54 rejects with what a check throws, and awaits a late one, for large input too', async () => {
  const large = Array(5001).fill('');
  const throwing = z.array(z.string().refine(() => expect.unreachable('from the check')));
  await expect(validateInput(throwing, large)).rejects.toThrow('from the check');
  const late = z.array(z.string()).refine(async () => false, 'Too late');
  expect(await validateInput(late, large)).toMatchObject({ issues: [{ message: 'Too late' }] });
});
