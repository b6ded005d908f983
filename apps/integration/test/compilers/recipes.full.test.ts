import { cpSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { openPage } from 'test-support/browser';
import { temporaryFolder } from 'test-support/folders';
import { requireCondaProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { expect, it, type TestContext, vi } from 'vitest';
import { tarballOf } from '../support/packed.js';
import { commandTimeoutMs, outsideFolder, run, userEnvironment } from '../support/user-commands.js';
import { DECORATED_PACKAGES, decoratedFiles, EXPECTED_REPORT } from './decorated-project.js';
import { type Recipe, recipes } from './recipes.js';

vi.setConfig({ testTimeout: commandTimeoutMs });

const home = outsideFolder();
let installed: Promise<unknown> | undefined;

/** The recipes share one install, of all that they name. */
async function install(env: NodeJS.ProcessEnv) {
  const tools = new Set(Object.values(recipes).flatMap(({ packages }) => packages));
  const tarballs = await Promise.all([...DECORATED_PACKAGES, 'openapi'].map(tarballOf));
  writeFileSync(join(home, 'package.json'), '{ "private": true }\n');
  await run('npm', ['install', '--no-audit', '--no-fund', ...tools, ...tarballs], home, env);
}

/** Writes a recipe's files beside the source, and runs its commands. Gives what the last one printed. */
async function follow(test: TestContext, { files, commands }: Recipe, source: Record<string, string>) {
  const node = requireCondaProgram(test, 'node', 'nodejs');
  const env = { ...userEnvironment, PATH: dirname(node) + delimiter + userEnvironment.PATH };
  installed ??= install(env);
  await installed;

  const folder = mkdtempSync(join(home, 'project-'));
  mkdirSync(join(folder, 'src'));
  symlinkSync(join(home, 'node_modules'), join(folder, 'node_modules'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  for (const [name, text] of Object.entries(source)) writeFileSync(join(folder, 'src', name), text);
  let output = '';
  for (const command of commands) output = await run('sh', ['-c', command], folder, env);
  return { folder, output };
}

const testWith = (runner: string) => `
import { writeFileSync } from 'node:fs';
import { expect, it } from '${runner}';
import { report } from './report.js';

it('reports', async () => {
  const result = await report();
  writeFileSync('report.json', JSON.stringify(result));
  expect(result.key).toBe('${EXPECTED_REPORT.key}');
}, ${commandTimeoutMs});
`;

const RUNNERS = {
  'Vitest 5 on Vite 8': 'vitest',
  'Jest with swc': '@jest/globals',
  'Jest with ts-jest': '@jest/globals',
};
const COMPILERS = ['swc', 'An esbuild bundle'];

it('runs each recipe that has commands', () => {
  const runnable = Object.keys(recipes).filter((name) => recipes[name]!.commands.length > 0);
  expect(runnable).toEqual([...Object.keys(RUNNERS), ...COMPILERS]);
});

it.for(Object.entries(RUNNERS))('CORE-75 the recipe "%s" tests every decorator', async ([name, runner], test) => {
  const { folder } = await follow(test, recipes[name]!, { ...decoratedFiles, 'report.test.ts': testWith(runner) });
  expect(JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'))).toEqual(EXPECTED_REPORT);
});

it.for(COMPILERS)('CORE-75 the recipe "%s" compiles every decorator', async (name, test) => {
  const { output } = await follow(test, recipes[name]!, decoratedFiles);
  expect(JSON.parse(output)).toEqual(EXPECTED_REPORT);
});

const [, LEGACY, STANDARD] = /write `(.*?)` in place of `(.*?)`/.exec(recipes.swc!.text)!;

it.for([LEGACY!, '"decoratorVersion": "2021-12"'])('CORE-75 swc compiles them with %s too', async (setting, test) => {
  const files = { '.swcrc': recipes.swc!.files['.swcrc']!.replace(STANDARD!, setting) };
  expect(files['.swcrc']).toContain(setting);
  const { output } = await follow(test, { ...recipes.swc!, files }, decoratedFiles);
  expect(JSON.parse(output)).toEqual(EXPECTED_REPORT);
});

const SERVICE = `
import { contract, createApp, run } from '@tenon/core';
import { openapi } from '@tenon/openapi';
import { HttpServer, implement, rest } from '@tenon/rest';

const books = implement(contract('books', '/books', { list: { method: 'GET' } }), { list: () => ['Emma'] });
const app = createApp({ modules: [rest({ resources: [books], port: 0 }), openapi({ ui: true })] });
await run(app);
console.log(app.get(HttpServer).url);
`;

it('OAS-55 an esbuild bundle shows Swagger UI with no other file, and keeps its notice', async (test) => {
  const recipe = recipes['An esbuild bundle']!;
  const { folder } = await follow(test, { ...recipe, commands: recipe.commands.slice(0, -1) }, { 'main.ts': SERVICE });
  const bundle = join(temporaryFolder(), 'main.mjs');
  cpSync(join(folder, 'dist/main.mjs'), bundle);
  const service = startProgram(process.execPath, [bundle], { cwd: dirname(bundle), env: { NODE_PATH: '' } });
  await expect.poll(service.output).toMatch(/^http:.*\n/);
  const page = await openPage(test);
  const failures: string[] = [];
  page.on('response', (response) => response.status() < 400 || failures.push(response.url()));
  page.on('pageerror', ({ message }) => failures.push(message));

  await page.goto(`${service.output().trim()}/openapi-ui/`);
  await page.locator('.opblock-summary-control').click();
  await page.getByRole('button', { name: 'Try it out' }).click();
  await page.getByRole('button', { name: 'Execute' }).click();

  expect(await page.locator('.live-responses-table tbody').innerText()).toContain('Emma');
  expect(failures).toEqual([]);
  expect(readFileSync(bundle, 'utf8').includes('SmartBear Software')).toBe(true);
});
