import { execFile } from 'node:child_process';
import { readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import { temporaryFolder } from 'test-support/folders';
import { runNode } from 'test-support/programs';
import { expect, it } from 'vitest';

const root = join(import.meta.dirname, '../../..');
const manifestIn = (folder: string) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const INSTALL = {
  npm: ['npm', 'install', '--no-audit'],
  pnpm: ['npx', '--yes', manifestIn(root).packageManager, 'install'],
};

/** Installs the built packages, and runs a program there. @returns its output, and the Kysely that data has got. */
async function tryOut(manager: keyof typeof INSTALL, more: object, program: string) {
  const cwd = temporaryFolder();
  const run = (command: string, ...args: string[]) => promisify(execFile)(command, args, { cwd });
  const dependencies: Record<string, string> = { libsql: '^0.5', ...more };
  for (const name of ['core', 'data']) {
    await run('tar', '-czf', `${name}.tgz`, '-C', join(root, 'packages'), `${name}/package.json`, `${name}/dist`);
    dependencies[`@tenon/${name}`] = `file:${name}.tgz`;
  }
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ type: 'module', dependencies }));
  writeFileSync(join(cwd, 'main.ts'), program);
  await run(...(INSTALL[manager] as [string]), '--prefer-offline');
  writeFileSync(join(cwd, 'main.js'), transformSync(program, { loader: 'ts' }).code);
  const entry = createRequire(realpathSync(join(cwd, 'node_modules/@tenon/data/package.json'))).resolve('kysely');
  return {
    cwd,
    ...(await runNode(['main.js'], { cwd })),
    kysely: manifestIn(entry.replace(/dist(?!.*node_modules).*/, '')).version,
  };
}

it.for(['npm', 'pnpm'] as const)("DAT-23 uses the app's Kysely 0.29 under %s", async (manager) => {
  const program = `
    import { createApp } from '@tenon/core';
    import { data, database, dataSource } from '@tenon/data';
    import { CamelCasePlugin, type Generated, type Kysely, sql } from 'kysely';

    type Tables = { shopItem: { id: Generated<number>; itemName: string } };
    const up = (db: Kysely<any>) => sql\`create table shop_item (id integer primary key, item_name text)\`.execute(db);
    const app = createApp({ modules: [data({ url: 'sqlite::memory:', migrations: { 1: { up } } })] });
    await app.start();
    const db: Kysely<Tables> = app.get(database<Tables>()).withPlugin(new CamelCasePlugin());
    const add = (itemName: string) => db.insertInto('shopItem').values({ itemName });
    const controller = new AbortController();
    let waiting: Promise<unknown> | undefined;
    const outside = (await import('node:async_hooks')).AsyncResource.bind(() => {
      waiting = Promise.allSettled([add('dropped').execute({ signal: controller.signal }), add('b').execute()]);
    });
    await app.get(dataSource()).transaction(async () => {
      await add('a').execute();
      outside();
      await new Promise(setImmediate);
      await db.transaction().execute((trx) => trx.selectFrom('shopItem').selectAll().execute());
      controller.abort();
    });
    await waiting;
    console.log(JSON.stringify(await db.selectFrom('shopItem').select(sql<string>\`upper(item_name)\`.as('itemName')).execute()));
    await app.stop();`;

  const { cwd, ...result } = await tryOut(manager, { kysely: '^0.29.0' }, program);

  expect(result).toMatchObject({
    kysely: expect.stringMatching(/^0\.29\./),
    stdout: '[{"itemName":"A"},{"itemName":"B"}]\n',
  });
  // The types come from the same copy under both, and checking them is slow.
  if (manager === 'pnpm') return;
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = [
    ...'--noEmit --strict --skipLibCheck --module nodenext --lib es2023 --types node --typeRoots'.split(' '),
    join(root, 'node_modules/@types'),
  ];
  expect(await runNode([tsc, 'main.ts', ...flags], { cwd })).toMatchObject({ code: 0, stdout: '' });
});

it.for(['npm', 'pnpm'] as const)('DAT-23 brings a Kysely that runs on this Node under %s', async (manager) => {
  const program = `
    import { createDataSource, sql } from '@tenon/data';
    const { db } = await createDataSource({ url: 'sqlite::memory:' });
    console.log((await sql\`select 1 as one\`.execute(db)).rows);`;

  expect(await tryOut(manager, {}, program)).toMatchObject({
    kysely: expect.stringMatching(process.version.startsWith('v20.') ? /^0\.28\./ : /^0\.2[89]\./),
    stdout: '[ { one: 1 } ]\n',
  });
});
