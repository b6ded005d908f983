import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { beforeAll, beforeEach, expect, it } from 'vitest';

// As deep as `dist`, so that the command finds its templates.
const command = join(import.meta.dirname, `../.generated/command-${process.pid}.js`);
const siblings = readdirSync(join(import.meta.dirname, '../..')).filter((name) => name !== 'create');
let cwd: string;

beforeAll(async () => {
  const entryPoints = [join(import.meta.dirname, '../src/create-tenon.ts')];
  await build({ entryPoints, outfile: command, bundle: true, platform: 'node', format: 'esm', target: 'node20.19' });
  return () => rmSync(command);
});

beforeEach(() => {
  cwd = mkdtempSync(join(tmpdir(), 'tenon-'));
  return () => rmSync(cwd, { recursive: true });
});

function create(args: string[], answers = '', nodeOptions: string[] = []) {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    const child = execFile(process.execPath, [...nodeOptions, command, ...args], { cwd }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin!.on('error', () => {}).end(answers);
  });
}

const read = (path: string) => readFileSync(join(cwd, path), 'utf8');
const list = (path = '.') => readdirSync(join(cwd, path), { recursive: true, encoding: 'utf8' }).sort();
const dependenciesOf = (folder: string) => JSON.parse(read(`${folder}/package.json`)).dependencies;
const tenonIn = (text: string) => [...new Set(text.match(/(?<=['"]@tenon\/)[\w-]+/g))].sort();

it('CRT-1 guards the client with HttpPolicy if fault tolerance is chosen too', async () => {
  await create(['shop', '--with', 'fault-tolerance,rest-client']);
  expect(read('shop/src/relay.ts')).toContain('greet: [HttpPolicy()]');
});

it.each([
  [['none'], []],
  [
    ['jwt, @tenon/health', 'rest,rest-client'],
    ['health', 'jwt', 'rest-client'],
  ],
  [['all'], siblings],
])('CRT-1 --with %j depends on, and uses, exactly those packages', async (flags, chosen) => {
  const result = await create(['shop', ...flags.flatMap((flag) => ['--with', flag])]);

  expect(result.code, result.stderr).toBe(0);
  const expected = [...new Set(['config', 'core', 'rest', ...chosen])].sort();
  expect(tenonIn(read('shop/package.json'))).toEqual(expected);
  expect(
    tenonIn(
      list('shop/src')
        .map((file) => read(`shop/src/${file}`))
        .join(),
    ),
  ).toEqual(expected);
  const files = list('shop').filter((path) => /\.\w+$|Dockerfile/.test(path));
  expect(files).toEqual(expect.arrayContaining(['.gitignore', '.dockerignore', 'Dockerfile']));
  expect(files.filter((file) => read(`shop/${file}`).includes('slot:'))).toEqual([]);
});

it('CRT-2 asks for the folder and the packages, and asks again after an unknown package', async () => {
  const { code, stdout } = await create([], 'shop\nhelth\nhealth tracing\n');

  expect(code).toBe(0);
  expect(stdout).toMatch(/Folder .*fault-tolerance +Retry.*There is no package "helth".*Packages/s);
  expect(tenonIn(read('shop/package.json'))).toEqual(['config', 'core', 'health', 'rest', 'tracing']);
});

it('CRT-2 takes the suggestions for empty answers', async () => {
  await create([], '\n\n');

  expect(tenonIn(read('my-service/package.json')).join()).toBe(
    'config,core,health,inject,logging,metrics,openapi,rest',
  );
});

it('CRT-2 fails if the input ends without an answer', async () => {
  expect(await create(['shop'])).toMatchObject({ code: 1, stderr: expect.stringContaining('Choose with --with') });
  expect(list()).toEqual([]);
});

it('CRT-3 leaves a folder alone that holds even a hidden file, and asks nothing', async () => {
  mkdirSync(join(cwd, 'shop'));
  writeFileSync(join(cwd, 'shop/.env'), 'mine');

  const result = await create(['shop']);

  expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('TENON_CREATE_NOT_EMPTY') });
  expect([list('shop'), read('shop/.env')]).toEqual([['.env'], 'mine']);
});

it('CRT-3 uses an empty folder, and makes a missing one with its parents', async () => {
  await create(['.', '--name', 'shop', '--with', 'none']);
  await create(['my services/till', '--with', 'none']);

  expect(JSON.parse(read('package.json')).name).toBe('shop');
  expect(JSON.parse(read('my services/till/package.json')).name).toBe('till');
});

it.each([
  [['shop', '--with', 'health,constructor'], 'There is no package "constructor"'],
  [['shop', '--wiht', 'health'], '--wiht'],
  [['shop', 'health'], 'options need a "--"'],
  [['My Shop'], '"My Shop" cannot name a service'],
  [['shop', '--name', `s${'o'.repeat(63)}`], 'up to 63'],
  [['shop', '--registry', 'localhost:4873'], '--registry takes an http or https URL'],
  [['shop', '--registry', 'http://me:hunter2@localhost'], 'without credentials'],
  [['shop', '--registry', 'http://localhost', '--tarballs', '.'], 'not both'],
])('CRT-4 refuses %j and writes nothing', async (args, cause) => {
  const { code, stderr } = await create([...args, '--with', 'none']);

  expect([code, list()]).toEqual([1, []]);
  expect(stderr).toContain(cause);
  expect(stderr).toContain('TENON_CREATE_BAD_ARGUMENT');
  expect(stderr).not.toContain('hunter2');
});

if (process.platform === 'linux')
  it('CRT-4 leaves nothing behind if a write fails half way', async () => {
    // The short paths of the service fit the system's limit of 4095 bytes, and the longer ones do not.
    const parent = `${'d'.repeat(199)}/`.repeat(21).slice(0, 4060 - cwd.length);

    const { code, stderr } = await create([`${parent}/shop`, '--with', 'none']);

    expect([code, list()]).toEqual([1, []]);
    expect(stderr).toMatch(/shop\/deploy\/.*TENON_CREATE_CANNOT_WRITE/);
  });

it("CRT-5 writes the versions of the checkout's packages, and says that npm will not take them from there", async () => {
  const { stderr } = await create(['shop', '--with', 'all']);

  for (const name of siblings) {
    const { version } = JSON.parse(readFileSync(join(import.meta.dirname, '../..', name, 'package.json'), 'utf8'));
    expect(dependenciesOf('shop')[`@tenon/${name}`]).toBe(`^${version}`);
  }
  expect(stderr).toContain('--tarballs');
});

function pack(...names: string[]) {
  mkdirSync(join(cwd, 'packed'));
  for (const name of names) writeFileSync(join(cwd, `packed/tenon-${name}.tgz`), name);
}

it('CRT-6 copies the tarballs that are needed, for npm and for the image', async () => {
  pack('core-1.0.0', 'config-1.2.0', 'rest-2.0.0-beta.1', 'rest-client-1.0.0');

  expect(await create(['shop', '--with', 'none', '--tarballs', 'packed'])).toMatchObject({ code: 0, stderr: '' });

  expect(list('shop/vendor')).toHaveLength(3);
  expect(dependenciesOf('shop')['@tenon/rest']).toBe('file:vendor/tenon-rest-2.0.0-beta.1.tgz');
  expect(read('shop/vendor/tenon-rest-2.0.0-beta.1.tgz')).toBe('rest-2.0.0-beta.1');
  expect(read('shop/Dockerfile')).toContain('COPY vendor vendor\nRUN npm ci');
});

it('CRT-6 lists the missing and the doubled tarballs', async () => {
  pack('core-1.0.0', 'core-1.1.0', 'config-1.0.0', 'rest-client-1.0.0');

  const { stderr } = await create(['shop', '--with', 'none', '--tarballs', 'packed']);

  expect(stderr).toContain('several of @tenon/core, none of @tenon/rest. (TENON_CREATE_NO_TARBALL)');
  expect(readdirSync(cwd)).toEqual(['packed']);
});

it('CRT-4 names a tarball that cannot be read, and writes nothing', async () => {
  pack('core-1.0.0', 'config-1.0.0');
  symlinkSync('gone', join(cwd, 'packed/tenon-rest-1.0.0.tgz'));

  const { code, stderr } = await create(['shop', '--with', 'none', '--tarballs', 'packed']);

  expect([code, readdirSync(cwd)]).toEqual([1, ['packed']]);
  expect(stderr).toMatch(/^Cannot read .*tenon-rest-1\.0\.0\.tgz.*\(TENON_CREATE_NO_TARBALL\)\n$/);
});

it('CRT-6 sends only the scope to another registry', async () => {
  await create(['shop', '--with', 'none', '--registry', 'http://127.0.0.1:4873']);

  expect(read('shop/.npmrc')).toBe('@tenon:registry=http://127.0.0.1:4873/\n');
});

it.each([
  ['20.19.0', '20.19', 24],
  ['22.21.1', '22.12', 24],
  ['24.0.0', '24.0', 24],
  ['25.2.0', '24.0', 24],
  ['26.10.0', '26.0', 26],
  ['100.0.0', '26.0', 26],
])('CRT-15 on Node %s, writes the tools for %s and the image of %i', async (version, line, image) => {
  const pretend = `data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '${version}' })`;

  await create(['shop', '--with', 'none'], '', ['--import', pretend]);

  const { engines, devDependencies } = JSON.parse(read('shop/package.json'));
  expect(engines).toEqual({ node: `>=${line}` });
  expect(devDependencies).toEqual({
    '@types/node': `^${line}.0`,
    esbuild: expect.stringMatching(/^\^0\./),
    tsx: expect.stringMatching(/^\^4\./),
    typescript: expect.stringMatching(/^~7\./),
  });
  expect(read('shop/Dockerfile').match(/^FROM \S+/gm)).toEqual(Array(2).fill(`FROM node:${image}-slim`));
});

it('CRT-17 has a service with data keep its dates in UTC', async () => {
  await create(['shop', '--with', 'data']);

  expect(read('shop/src/microprofile-config.properties').split('\n')).toContain('datasource.dates=utc');
});

it('CRT-21 installs kysely-codegen only with data, in the range that data is tested with', async () => {
  await create(['shop', '--with', 'data']);
  await create(['till', '--with', 'messaging']);

  const rangeIn = (manifest: string) => JSON.parse(manifest).devDependencies['kysely-codegen'];
  const tested = rangeIn(readFileSync(join(import.meta.dirname, '../../data/package.json'), 'utf8'));
  expect([rangeIn(read('shop/package.json')), rangeIn(read('till/package.json'))]).toEqual([tested, undefined]);
});
