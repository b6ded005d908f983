import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { loadConfig, memorySource, types } from '@tenon/config';
import { expect, it, onTestFinished, vi } from 'vitest';
import { FILE, folder, load, source, thrownBy } from './support.js';

it('CFG-1 takes a value from the highest source that has the key, in its exact case', async () => {
  const plain = { name: 'plain', get: (key: string) => (key.length === 1 ? 'plain' : undefined), keys: () => [] };
  const cfg = await load({
    sources: [source('low', 99, { a: 'low', low: 'x' }), plain, source('hi', 101, { b: 'hi' })],
  });

  expect(['a', 'b', 'low', 'LOW'].map((key) => cfg.getOptional(key))).toEqual(['plain', 'hi', 'x', undefined]);
  expect(cfg.explain('a')).toMatchObject({ source: 'plain', ordinal: 100 });
});

it('CFG-2 orders equal ordinals by name, and lists sources in lookup order', async () => {
  const cfg = await load({ sources: [source('b', 350, { k: 'b' }), source('a', 350, { k: 'a' })] });

  expect(cfg.get('k')).toBe('a');
  expect(cfg.sources.map(({ name }) => name)).toEqual(['arguments', 'a', 'b', 'environment']);
});

it('CFG-3 layers arguments, environment, .env and the file, and explains what is shadowed', async () => {
  const files = { '.env': 'K=dotenv', [FILE]: 'k=file', [`META-INF/${FILE}`]: 'only=meta' };
  const cfg = await load({ argv: ['-Dk=${only}'], env: { K: 'env' }, files });

  expect(cfg.explain('k')).toEqual({
    key: 'k',
    value: 'meta',
    raw: '${only}',
    source: 'arguments',
    ordinal: 400,
    shadows: [
      { raw: 'env', source: 'environment', ordinal: 300 },
      { raw: 'dotenv', source: expect.stringMatching(/\.env$/), ordinal: 295 },
      { raw: 'file', source: expect.stringContaining(FILE), ordinal: 100 },
    ],
  });
  expect(cfg.explain('unset')).toEqual({ key: 'unset', ordinal: 0, shadows: [] });
});

it('CFG-4 reads -D arguments after the script', async () => {
  const original = process.argv;
  onTestFinished(() => {
    process.argv = original;
  });
  process.argv = ['node', '-Dscript=1', '-Da=1', '-Da=x=y', '-Dempty', '--other=1', 'b=2'];
  const cfg = await loadConfig({ cwd: folder(), env: {} });

  expect(cfg.keys()).toEqual(['a', 'empty']);
  expect([cfg.get('a'), cfg.explain('empty').raw]).toEqual(['x=y', '']);
});

it('CFG-6 lets config_ordinal move its own source, if it is a whole number', async () => {
  const cfg = await load({
    argv: ['-Dconfig_ordinal=1'],
    env: { CONFIG_ORDINAL: '2' },
    files: { [FILE]: 'config_ordinal=500' },
    sources: [source('odd', 7, { config_ordinal: '1.5' })],
  });
  const order = cfg.sources.map(({ name, ordinal }) => `${basename(name)} ${ordinal}`);
  expect(order).toEqual([`${FILE} 500`, 'odd 7', 'environment 2', 'arguments 1']);
});

it('CFG-7 fixes the order and snapshots environment and files, while a mutable source stays live', async () => {
  const [env, memory, cwd] = [{ E: 'old' }, memorySource(), folder({ [FILE]: 'f=old' })];
  const sources = [memory];
  const cfg = await load({ cwd, env, sources });
  env.E = 'new';
  writeFileSync(`${cwd}/${FILE}`, 'f=new');
  sources.push(memorySource({ e: 'late' }));
  expect([cfg.get('e'), cfg.get('f')]).toEqual(['old', 'old']);

  memory.set({ config_ordinal: 1, e: 'memory' });
  expect(cfg.get('e')).toBe('memory');
});

it('CFG-9 lists each key once, and finds keys that are not listed', async () => {
  const hidden = { name: 'hidden', get: (key: string) => (key === 'c' ? '3' : undefined), keys: () => [] };
  const cfg = await load({ argv: ['-Da=1'], files: { [FILE]: 'a=2\nb=2' }, sources: [hidden] });
  expect([cfg.keys(), cfg.get('c')]).toEqual([['a', 'b'], '3']);
});

it('CFG-10 closes each source once, also when one fails or the load does', async () => {
  const close = vi.fn();
  const good = { ...source('good', 1, {}), close };
  const cfg = await load({
    sources: [{ ...source('bad', 2, {}), close: () => Promise.reject(new Error('no')) }, good],
  });
  await expect(cfg.close()).rejects.toMatchObject({ code: 'TENON_CONFIG_CLOSE_FAILED' });
  await expect(cfg.close()).rejects.toThrow('bad');
  expect(close).toHaveBeenCalledTimes(1);

  await expect(load({ sources: [good], files: { '.env': 'oops' } })).rejects.toThrow('Line 1');
  expect(close).toHaveBeenCalledTimes(2);
});

it('CFG-94 await using closes the sources of a config', async () => {
  const close = vi.fn();
  {
    await using _cfg = await loadConfig({ defaultSources: false, sources: [{ ...source('own', 1, {}), close }] });
    expect(close).not.toHaveBeenCalled();
  }
  expect(close).toHaveBeenCalledOnce();
});

it('refuses what is no source, no type or no value', async () => {
  const refusal = { code: 'TENON_CONFIG_BAD_OPTION' };
  await expect(load({ sources: [{ port: '1' } as any] })).rejects.toMatchObject(refusal);
  const misfits = [
    { roots: '.' },
    { secrets: [1] },
    { watch: 0 },
    { watch: 'often' },
    { secret: ['pin'] },
    { secretHandlers: { a: 'x' } },
    { defaultSources: false },
  ];
  for (const options of misfits) await expect(load(options as any)).rejects.toMatchObject(refusal);
  await expect(load({ sources: [() => 'text' as any] })).rejects.toMatchObject({ problems: [refusal] });
  const memory = memorySource({ a: 1 });
  const cfg = await load({ sources: [memory] });

  for (const misuse of [() => cfg.get('a', 'default' as any), () => memory.set({ a: 2, b: undefined as any })]) {
    expect(thrownBy(misuse).code).toBe('TENON_CONFIG_BAD_ARGUMENT');
  }
  expect(cfg.get('a', types.int)).toBe(1);
});

it('CFG-11 tries the key, then underscores, then upper case', async () => {
  const names = ['db.Pool-size', 'db_Pool_size', 'DB_POOL_SIZE'];
  for (const [index, name] of names.entries()) {
    const env = Object.fromEntries(names.slice(index).map((each) => [each, each]));
    expect((await load({ env })).get('db.Pool-size')).toBe(name);
  }
});

it.each([
  ['Billing/charge/Retry/maxRetries', 'BILLING_CHARGE_RETRY_MAXRETRIES'],
  ['%dev.port', '_DEV_PORT'],
  ['hosts[0].name', 'HOSTS_0__NAME'],
  ['a."b"', 'A__B_'],
])('CFG-12 matches %s with %s', async (key, variable) => {
  expect((await load({ env: { [variable]: 'x' } })).get(key)).toBe('x');
});

it('CFG-13 lists variables as keys, in the spelling of another source if there is one', async () => {
  const keys = {
    DB_URL: 'db.url',
    HOSTS_0_: 'hosts[0]',
    HOSTS_1__NAME: 'hosts[1].name',
    GRID_0__1_: 'grid[0][1]',
    S3_1_A: 's3.1.a',
    LOG__A_B__LEVEL: 'log."a.b".level',
    _PROD_PORT: '%prod.port',
    _MY_DEV_SIZE: 'size',
    schema_Pet: 'schema.Pet',
    DB_POOL_SIZE: 'db.pool-size',
  };
  const env = { ...Object.fromEntries(Object.keys(keys).map((name) => [name, name])), _: 'x', 'a.B-c': 'x' };
  const cfg = await load({ env, profile: 'my-dev', files: { [FILE]: 'db.pool-size=1' } });

  expect(cfg.keys().sort()).toEqual([...Object.keys(env), ...Object.values(keys)].sort());
  for (const [name, key] of Object.entries(keys)) expect(cfg.get(key)).toBe(name);
  expect(cfg.get('db', types.map(types.string))).toEqual({ url: 'DB_URL', 'pool-size': 'DB_POOL_SIZE' });
  expect(cfg.get('hosts', types.list(types.string))).toEqual(['HOSTS_0_']);
});

it('CFG-3 adds sources in code to the default ones, unless those are switched off', async () => {
  const cwd = folder({ [FILE]: 'a=file', '.env': 'b=dotenv' });
  const sources = [source('code', 1, { c: 'code' })];
  expect((await load({ cwd, sources })).keys().sort()).toEqual(['a', 'b', 'c']);

  const alone = await loadConfig({ cwd, sources, defaultSources: false });
  expect([alone.sources, alone.keys()]).toEqual([[{ name: 'code', ordinal: 1 }], ['c']]);
});

it('CFG-5 makes a source of each file under each root, and fails on one that cannot be read', async () => {
  const names = [`a/META-INF/${FILE}`, `a/${FILE}`, `b/${FILE}`];
  const cwd = folder({
    ...Object.fromEntries(names.map((name) => [name, 'k=1'])),
    [FILE]: 'k=cwd',
    [`bad/${FILE}/x`]: '',
  });
  const cfg = await load({ cwd, roots: ['a', `${cwd}/b`, 'missing', 'b'] });

  expect(cfg.sources.slice(2)).toEqual(names.map((name) => ({ name: `${cwd}/${name}`, ordinal: 100 })));
  expect((await load({ cwd })).get('k')).toBe('cwd');
  await expect(load({ cwd, roots: ['bad'] })).rejects.toThrow(`${cwd}/bad/${FILE}: It cannot be read`);
});

it('CFG-8 takes sources singly and from factories, which see only the plain ones', async () => {
  const seen: unknown[] = [];
  const cfg = await load({
    files: { [FILE]: 'mp.config.profile=dev', 'microprofile-config-dev.properties': 'count=${n}' },
    sources: [
      ({ get }) => Array.from({ length: get('count', types.int) }, (_, n) => source(`made${n}`, 1, { [`k${n}`]: 'x' })),
      async ({ getOptional }) => {
        await new Promise(setImmediate);
        seen.push(getOptional('k0'), getOptional('n'));
        return () => source('late', 2, { late: 'x' });
      },
      () => [],
      source('plain', 3, { n: '2' }),
    ],
  });

  expect(cfg.sources.slice(-4).map(({ name }) => name)).toEqual(['plain', 'late', 'made0', 'made1']);
  expect([seen, cfg.get('k1')]).toEqual([[undefined, '2'], 'x']);
});

it('reports each factory that fails, and closes what the others made', async () => {
  const close = vi.fn();
  const failed = load({
    sources: [
      ({ get }) => source(get('unset'), 1, {}),
      () => ({ ...source('made', 1, {}), close }),
      () => Promise.reject(new Error('no')),
    ],
  });
  const { problems } = await failed.catch((error) => error);
  expect(problems.map(({ where }: any) => where).sort()).toEqual(['sources[2]', 'unset']);
  expect(close).toHaveBeenCalledTimes(1);
});

it('CFG-10 shares nothing between configs, and takes from the process only what is not passed in', async () => {
  vi.stubEnv('TENON_TEST_PIN', 'process');
  onTestFinished(() => void vi.unstubAllEnvs());
  const own = await load({ env: { TENON_TEST_PIN: 'own' }, argv: ['-Da=1'], roots: [folder({ [FILE]: 'b=2' })] });
  const other = await loadConfig({ cwd: folder() });
  own.get('tenon.test.pin', types.secret);
  await own.close();

  expect(['tenon.test.pin', 'a', 'b'].map((key) => own.get(key))).toEqual(['own', '1', '2']);
  expect(['tenon.test.pin', 'a', 'b'].map((key) => other.explain(key).value)).toEqual([
    'process',
    undefined,
    undefined,
  ]);
});
