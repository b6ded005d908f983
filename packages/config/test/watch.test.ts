import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ConfigChange, types } from '@tenon/config';
import { expect, it, vi } from 'vitest';
import { FILE, fakeLogger, folder, load, YAML } from './support.js';

function saveByRename(path: string, content: string | Buffer) {
  writeFileSync(`${path}~`, content);
  renameSync(`${path}~`, path);
}

/** Updates a mount as the kubelet does: a new folder, one rename of `..data`, then the links and the old folder. */
function configMap(mount: string) {
  let version = 0;
  let names: string[] = [];
  return (files: Record<string, string>) => {
    const data = `..${++version}`;
    mkdirSync(join(mount, data));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(mount, data, name), text);
    symlinkSync(data, join(mount, '..data_tmp'));
    renameSync(join(mount, '..data_tmp'), join(mount, '..data'));
    for (const name of Object.keys(files)) if (!names.includes(name)) symlinkSync(`..data/${name}`, join(mount, name));
    for (const name of names) if (!(name in files)) rmSync(join(mount, name));
    rmSync(join(mount, `..${version - 1}`), { recursive: true, force: true });
    names = Object.keys(files);
  };
}

it.each([
  [FILE, '='],
  ['.env', '='],
  [YAML, ': '],
])('CFG-69 CFG-7 notices when %s is saved by rename or in place', async (name, is) => {
  const cwd = folder({ [name]: `a${is}1` });
  const [cfg, unwatched] = [await load({ cwd, watch: 5 }), await load({ cwd })];
  const heard: ConfigChange[] = [];
  cfg.onChange('a', (change) => heard.push(change));

  saveByRename(join(cwd, name), `a${is}2`);
  await expect
    .poll(() => heard)
    .toEqual([{ key: 'a', type: 'updated', oldValue: '1', value: '2', source: join(cwd, name) }]);
  writeFileSync(join(cwd, name), `a${is}3`);
  await expect.poll(() => cfg.getOptional('a')).toBe('3');
  expect(unwatched.get('a')).toBe('1');
});

it('CFG-69 follows the symlink swap of a ConfigMap of keys, all at once', async () => {
  const mount = folder();
  const update = configMap(mount);
  update({ 'db.a': '1', 'db.b': '1', 'db.old': '1' });
  const cfg = await load({ watch: 5, env: { SMALLRYE_CONFIG_SOURCE_FILE_LOCATIONS: mount } });
  const seen: unknown[] = [];
  cfg.onChange('db.a', () => seen.push(cfg.get('db', types.map(types.int))));

  update({ 'db.a': '2', 'db.b': '2', DB_NEW: '2' });
  await expect.poll(() => seen).toEqual([{ a: 2, b: 2, new: 2 }]);
  update({ 'db.a': '3' });
  await expect.poll(() => seen.at(-1)).toEqual({ a: 3 });
});

it('CFG-69 follows the symlink swap of a ConfigMap of files, all at once', async () => {
  const cwd = folder();
  const update = configMap(cwd);
  const version = (n: number) => ({ [FILE]: `a=${n}`, 'microprofile-config-dev.yaml': `b: ${n}` });
  update(version(1));
  const cfg = await load({ cwd, watch: '5ms', profile: 'dev' });
  const seen: string[] = [];
  cfg.onChange('*', () => seen.push(cfg.get('a') + cfg.get('b')));

  update(version(2));
  await expect.poll(() => seen).toEqual(['22', '22']);
});

it('CFG-69 keeps the last good values of a file that is invalid, unreadable or gone, and logs each cause once', async () => {
  const [cwd, logger] = [folder({ [FILE]: 'a=1', '.env': 'tick=0' }), fakeLogger()];
  const path = join(cwd, FILE);
  const cfg = await load({ cwd, logger, watch: 5 });
  const causes = () => logger.error.mock.calls.map(([{ file, err }]) => `${file === path} ${err.message}`);
  const breaks = [
    [() => saveByRename(path, 'a=2\nb=\\u1'), 'Line 2'],
    [() => rmSync(path), 'It is gone'],
    [() => mkdirSync(path), 'It cannot be read'],
  ] as const;

  for (const [index, [damage, cause]] of breaks.entries()) {
    damage();
    await expect.poll(() => causes().at(-1)).toContain(`true ${cause}`);
    // Once this shows, the watcher has looked again.
    saveByRename(join(cwd, '.env'), `tick=${cause}`);
    await expect.poll(() => cfg.get('tick')).toBe(cause);
    expect([cfg.get('a'), causes().length]).toEqual(['1', index + 1]);
  }
  rmSync(path, { recursive: true });
  saveByRename(path, 'a=3');
  await expect.poll(() => cfg.get('a')).toBe('3');
});

it('notices a config directory that appears later', async () => {
  const cwd = folder();
  const cfg = await load({ cwd, watch: 5, env: { SMALLRYE_CONFIG_SOURCE_FILE_LOCATIONS: 'later' } });
  mkdirSync(join(cwd, 'later'));
  writeFileSync(join(cwd, 'later/a'), '1');
  await expect.poll(() => cfg.getOptional('a')).toBe('1');
});

it('has a timer only while it watches', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  try {
    await load({ files: { [FILE]: '' } });
    const cfg = await load({ files: { [FILE]: '' }, watch: true });
    expect(vi.getTimerCount()).toBe(1);
    await cfg.close();
    expect(vi.getTimerCount()).toBe(0);
  } finally {
    vi.useRealTimers();
  }
});
