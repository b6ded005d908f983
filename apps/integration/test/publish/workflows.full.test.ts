import { accessSync, constants, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { requireCondaProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { expect, it, type TestContext } from 'vitest';
import { parse } from 'yaml';
import { read, root } from '../support/repository.js';

const workflows = readdirSync(join(root, '.github/workflows')).map((file) => `.github/workflows/${file}`);

async function actionlint(test: TestContext, file: string, content = read(file)) {
  const program = requireCondaProgram(test, 'actionlint', 'actionlint');
  const { child, ended, output } = startProgram(program, ['-no-color', '-stdin-filename', file, '-'], { cwd: root });
  child.stdin.end(content);
  return { code: await ended, output: output() };
}

it.for(workflows)('%s passes actionlint, and runs only scripts that exist', async (file, test) => {
  expect(await actionlint(test, file)).toEqual({ code: 0, output: '' });

  const text = read(file);
  const { scripts } = JSON.parse(read('package.json'));
  for (const script of text.match(/(?<=npm run )[\w:-]+/g) ?? []) expect(scripts).toHaveProperty([script]);
  for (const script of text.match(/\.ci\/[\w-]+(\.mjs)?/g) ?? []) accessSync(join(root, script), constants.X_OK);
});

it.for([
  ['a misspelt key', 'timeout-minutes', 'timeout-minuets'],
  ['a misspelt input', 'fetch-depth', 'fetch-dept'],
  ['an unknown context', 'secrets.NPM_TOKEN', 'secret.NPM_TOKEN'],
  ['a job that does not exist', 'needs: ci', 'needs: test'],
] as const)('actionlint finds %s', async ([, before, after], test) => {
  const file = '.github/workflows/release.yml';
  expect(await actionlint(test, file, read(file).replace(before, after))).toMatchObject({ code: 1 });
});

it('tries the newest versions on a schedule', () => {
  const { on, jobs } = parse(read('.github/workflows/newest.yml'));
  expect(on.schedule).toHaveLength(1);
  expect(jobs.newest.steps.at(-1).run).toBe('.ci/run-newest');
  const files = read('.ci/run-newest').match(/\S+\.test\.ts/g) ?? [];
  expect(files.filter((file) => read(file).includes('TENON_VERSIONS'))).toHaveLength(1);
});

it('tests on the oldest supported Node and on 24, and releases only after that', () => {
  const oldest = JSON.parse(read('package.json')).engines.node.replace('>=', '');
  expect(parse(read('.github/workflows/ci.yml')).jobs.test.strategy.matrix.node).toEqual([oldest, '24']);

  const { jobs } = parse(read('.github/workflows/release.yml'));
  expect(jobs[jobs.release.needs].uses).toBe('./.github/workflows/ci.yml');
});
