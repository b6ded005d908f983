import { relative } from 'node:path';
import { requireProgram } from 'test-support/installed';
import { runNode } from 'test-support/programs';
import { expect, it } from 'vitest';
import { filesIn, root } from '../support/repository.js';

it('has each test file in exactly one project', async () => {
  // The starter's templates hold the tests of the services that it writes.
  const files = filesIn('.', /\.(test|spec)(-d)?\.[cm]?[jt]sx?$/).filter((file) => !file.includes('/templates/'));

  const list = ['node_modules/vitest/vitest.mjs', 'list', '--filesOnly', '--json'];
  const { code, stdout, stderr } = await runNode(list, { cwd: root });

  expect(code, stderr).toBe(0);
  const listed: { file: string }[] = JSON.parse(stdout);
  expect(listed.map(({ file }) => relative(root, file)).sort()).toEqual(files.sort());
});

it('fails a test outside the full project that asks for a program, even for one that is installed', (test) => {
  expect(() => requireProgram(test, process.execPath, 'nodejs')).toThrow('*.full.test.ts');
});
