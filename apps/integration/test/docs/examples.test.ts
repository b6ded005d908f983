import { join } from 'node:path';
import { runNode } from 'test-support/programs';
import { expect, it } from 'vitest';
import { expectPromisedOutput } from '../support/promised-output.js';
import { packageNames, read, root } from '../support/repository.js';

const libraries = packageNames.filter((name) => name !== 'core' && name !== 'create');

async function expectToRun(program: string) {
  const code = read(`apps/examples/src/${program}.ts`);
  expect(code).toContain('// => ');

  const result = await runNode([`dist/${program}.js`], { cwd: join(root, 'apps/examples') });

  expect(result.code, result.stderr).toBe(0);
  expectPromisedOutput(code, result.stdout);
}

it.each(libraries)('the %s example runs with that package alone', async (name) => {
  const used = new Set(read(`apps/examples/src/${name}.ts`).match(/(?<=from '@tenon\/)[\w-]+/g));
  used.delete('core');
  expect([...used]).toEqual([name]);

  await expectToRun(name);
});

it.each(['books', 'portfolio'])('the longer example %s runs', (folder) => expectToRun(`${folder}/main`));

it('the example of a guarded client runs', () => expectToRun('http-policy'));

it('the example of a signer runs', () => expectToRun('jwt-signer'));
