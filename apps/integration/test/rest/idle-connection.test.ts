import { runNode } from 'test-support/programs';
import { expect, it } from 'vitest';

it.for(['alone', 'observed', 'working'])('RST-192 keeps nothing of an answered request, %s', async (modules) => {
  const { stdout, stderr } = await runNode(['--expose-gc', 'idle-connection.mjs', modules], {
    cwd: import.meta.dirname,
  });

  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({ status: '200', isOpen: true, kept: { body: false, result: false } });
});
