import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, temporaryFolder } from 'test-support/folders';
import { freePortPair } from 'test-support/ports';
import { postgresFor } from 'test-support/postgres';
import { runNode, startProgram } from 'test-support/programs';
import { compile } from 'test-support/typescript';
import { expect, it } from 'vitest';
import { buildService, edit, textAt, writeService } from '../support/create-service.js';
import { packageNames, root } from '../support/repository.js';

const scratch = scratchFolder();

it('CRT-7 type-checks with each package as the only choice', { timeout: 600_000 }, async () => {
  const files: string[] = [];
  for (const name of packageNames.filter((name) => !['core', 'config', 'rest', 'create'].includes(name))) {
    const folder = await writeService(scratch, name, name);
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    files.push(...paths.filter((path) => path.endsWith('.ts')).map((path) => join(folder, path)));
  }

  expect(compile(files, { noEmit: true, noUnusedLocals: true })).toBe('');
});

it("CRT-10 bundles tracing's optional packages, and keeps a name that two classes share", async () => {
  const folder = await writeService(scratch, 'optional', 'tracing,metrics');
  // A bundler renames the later of two classes with one name.
  writeFileSync(join(folder, 'src/other.ts'), 'export class ClockResource {}\nconsole.log(ClockResource.name);');
  edit(join(folder, 'src/main.ts'), /^/, "import './other.js';\n");
  appendFileSync(
    join(folder, 'src/microprofile-config.properties'),
    'otel.propagators=b3,jaeger\notel.exporter.otlp.protocol=grpc\notel.traces.exporter=otlp,console\n',
  );
  await buildService(folder);
  const moved = temporaryFolder();
  cpSync(join(folder, 'dist'), moved, { recursive: true });
  const port = await freePortPair();
  const url = `http://127.0.0.1:${port}`;
  // The service itself stands in for the collector: the exporter only has to load.
  const env = {
    SERVER_PORT: `${port}`,
    OTEL_EXPORTER_OTLP_ENDPOINT: url,
    OTEL_BSP_SCHEDULE_DELAY: '10',
    NODE_PATH: '',
  };

  const service = startProgram(process.execPath, ['main.mjs'], { cwd: moved, env });
  await expect.poll(service.output).toContain('Listening on');
  const traceId = '463ac35c9f6413ad48485a3953bb6124';
  await textAt(`${url}/time`, { headers: { b3: `${traceId}-a2fb4a1d1a96d312-1` } });

  await expect.poll(service.output).toContain(traceId);
  expect(service.output()).toMatch(/^ClockResource\n/);
  expect(await textAt(`${url}/metrics`)).toMatch(/^ClockResource_now_total/m);
});

it('CRT-10 leaves out a compiled driver that is installed, and says so', async () => {
  const folder = await writeService(scratch, 'driver', 'messaging');
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(join(root, 'packages/messaging/node_modules/pulsar-client'), join(folder, 'node_modules/pulsar-client'));

  const built = await runNode(['scripts/build.mjs'], { cwd: folder, env: { NODE_PATH: '' } });

  // esbuild warns of the packages' own chunks here, because they are links to outside node_modules.
  const stderr = built.stderr.replace(/^.*\/dist\/chunk-.*\[ignored-bare-import\]\n(?:(?: .*)?\n)*/gm, '');
  expect([built.code, stderr]).toEqual([0, expect.stringMatching(/^pulsar-client is not in the bundle.*\n$/)]);
});

it('CRT-10 replaces an earlier build, and empties no other folder', async () => {
  const folder = await writeService(scratch, 'twice', 'none');
  mkdirSync(join(folder, 'notes'));
  writeFileSync(join(folder, 'notes/mine.txt'), 'mine');

  const refused = await runNode(['scripts/build.mjs', 'src', 'notes'], { cwd: folder });
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('other than an earlier build') });
  expect(readFileSync(join(folder, 'notes/mine.txt'), 'utf8')).toBe('mine');

  await buildService(folder);
  writeFileSync(join(folder, 'dist/stale.mjs'), '');
  await buildService(folder);
  expect(readdirSync(join(folder, 'dist'))).not.toContain('stale.mjs');
});

/** Builds the service, and copies the bundle to where no package is installed. */
async function deploy(folder: string) {
  const printed = await buildService(folder);
  const moved = temporaryFolder();
  cpSync(join(folder, 'dist'), moved, { recursive: true });
  const files = readdirSync(moved, { recursive: true, encoding: 'utf8' });
  const { sources }: { sources: string[] } = JSON.parse(readFileSync(join(moved, 'main.mjs.map'), 'utf8'));
  return {
    main: join(moved, 'main.mjs'),
    printed,
    binaries: files.filter((path) => path.endsWith('.node')),
    drivers: ['libsql', 'pg'].filter((name) => sources.some((path) => path.includes(`node_modules/${name}/`))),
  };
}

async function startOn(url: string, main: string) {
  const port = await freePortPair();
  const env = { SERVER_PORT: `${port}`, DATASOURCE_URL: url, NODE_PATH: '' };
  const service = startProgram(process.execPath, [main], { cwd: temporaryFolder(), env });
  return { ...service, notes: `http://127.0.0.1:${port}/notes` };
}

async function expectToServe(url: string, main: string) {
  const { notes } = await startOn(url, main);
  await expect.poll(() => textAt(notes)).toBe('[]');
}

async function expectToAskFor(driver: string, url: string, main: string) {
  const { ended, output } = await startOn(url, main);
  expect(await ended).toBe(1);
  expect(output()).toContain(`npm install --save-prod ${driver}`);
}

it('CRT-30 deploys on PostgreSQL without SQLite, which still works in the project', async (test) => {
  const folder = await writeService(scratch, 'on-postgres', 'data');
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(join(root, 'packages/data/node_modules/libsql'), join(folder, 'node_modules/libsql'));

  const { main, printed, ...contents } = await deploy(folder);

  expect(contents).toEqual({ drivers: ['pg'], binaries: [] });
  expect(printed).toContain('libsql is a dev dependency');
  await expectToServe((await postgresFor(test)).url, main);
  await expectToAskFor('libsql', 'sqlite:data.db', main);
  await expectToServe('sqlite:data.db', join(folder, 'dist/main.mjs'));
});

it('CRT-30 deploys on SQLite with one binary, and without the driver of PostgreSQL', async (test) => {
  const folder = await writeService(scratch, 'on-sqlite', 'data');
  edit(join(folder, 'package.json'), /("pg": ".*?")(.*)("libsql": ".*?")/s, '$3$2$1');

  const { main, drivers, binaries } = await deploy(folder);

  expect([drivers, binaries.length]).toEqual([['libsql'], 1]);
  await expectToServe('sqlite:data.db', main);
  await expectToAskFor('pg', (await postgresFor(test)).url, main);

  rmSync(join(main, '../lib/@libsql'), { recursive: true });
  const elsewhere = await startOn('sqlite:data.db', main);
  expect([await elsewhere.ended, elsewhere.output()]).toEqual([1, expect.stringContaining('platform where it runs')]);
});

it('CRT-30 keeps SQLite for the store, and copies no binary for a service that imports neither package', async () => {
  const withStore = await deploy(await writeService(scratch, 'with-store', 'data,store'));
  await expectToServe('sqlite:data.db', withStore.main);

  expect((await deploy(await writeService(scratch, 'without', 'none'))).binaries).toEqual([]);
});
