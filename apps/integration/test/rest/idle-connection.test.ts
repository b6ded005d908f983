import { runNode } from 'test-support/programs';
import { expect, it } from 'vitest';

/** The large answer does not leave at once. */
const CASES = ['alone', 'observed', 'working'].flatMap((modules) => ['1', '20000000'].map((size) => [modules, size]));

it.for(CASES)('RST-192 keeps nothing of an answered request, %s and with %s bytes', async (args) => {
  const { stdout, stderr } = await runNode(['--expose-gc', 'idle-connection.mjs', ...args], {
    cwd: import.meta.dirname,
  });

  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({ status: '200', isOpen: true, kept: { body: false, result: false } });
});
