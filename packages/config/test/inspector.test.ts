import { Config, config, liveProperty, types } from '@tenon/config';
import { ActiveConsole, createApp, Inspectors, type Module } from '@tenon/core';
import { expect, it, onTestFinished, vi } from 'vitest';
import { isolated, source } from './support.js';

const tool: Module = { name: 'tool', declare: ({ provide }) => provide(ActiveConsole, () => ({ path: '/console' })) };

async function inspected(values: Record<string, string>, { env = {}, defaults = {}, modules = [tool] } = {}) {
  const options = { ...isolated({ sources: [source('file', 100, values)], secrets: ['pin'] }), env };
  const app = createApp({ defaults, modules: [config({ ...options, defaultSources: true, argv: [] }), ...modules] });
  onTestFinished(() => app.stop());
  await app.start();
  const { inspect, actions } = app.all(Inspectors)[0]!;
  const entry = (key: string) => (inspect() as any).keys.find((each: any) => each.key === key);
  return { app, cfg: app.get(Config), inspect, entry, actions: actions as any };
}

it('CFG-72 offers no action without a console', async () => {
  expect((await inspected({}, { modules: [] })).actions).toBeUndefined();
});

it('CFG-72 lays an edit over all sources and spellings, tells listeners, and takes it back', async () => {
  const { app, cfg, entry, actions } = await inspected({ size: '1', text: 'of ${size}' }, { env: { A_B_C: 'env' } });
  const [size, heard, sources] = [app.get(liveProperty('size', types.int)), vi.fn(), cfg.sources];
  app.events.on('config.changed', heard);

  actions.set({ key: 'size', value: '2' });
  expect([size(), cfg.get('text')]).toEqual([2, 'of 2']);
  expect(entry('size')).toMatchObject({ source: 'console', shadows: [{ raw: '1', source: 'file' }] });
  expect(heard).toHaveBeenCalledWith({ key: 'size', type: 'updated', source: 'console', value: '2' });
  actions.set({ key: 'a.b.c', value: 'edited' });
  expect(cfg.get('a/b-c')).toBe('edited');

  for (const key of ['size', 'a.b.c', 'never.set']) actions.unset({ key });
  expect([size(), cfg.get('a/b-c'), cfg.sources]).toEqual([1, 'env', sources]);
});

it('CFG-72 bounds the edits, and refuses bad input', async () => {
  const { cfg, actions } = await inspected({});
  expect(() => actions.set({ key: 'k', value: 'x'.repeat(8192) })).toThrow('8192 characters');
  expect(() => actions.set({ key: 'k', value: 1 })).toThrow('"value" must be text');
  expect(() => actions.set({ key: ' ', value: '' })).toThrow('"key" must be');
  expect(() => actions.set({ key: '%dev.k', value: '' })).toThrow('profile');
  for (let index = 0; index < 200; index++) actions.set({ key: `k${index}`, value: 'x' });
  expect(() => actions.set({ key: 'k', value: 'x' })).toThrow('200 keys');
  actions.set({ key: 'k0', value: 'again' });
  expect([cfg.getOptional('k'), cfg.get('k0')]).toEqual([undefined, 'again']);
});

it.each([
  ['greeting', '${db.password}'],
  ['greeting', '${aes-gcm-nopadding::x}'],
  ['chosen', 'db.password'],
  ['chosen', 'pin'],
  ['chosen', 'other.program'],
  ['chosen', 'db.url'],
  ['db.user', 'a b'],
  ['host', 'elsewhere'],
])('CFG-73 refuses to set %s to %s, and changes nothing', async (key, value) => {
  const values = {
    'db.password': 'hunter2',
    'db.url': 'pg://${db.user}:hunter2@db',
    'db.user': 'app',
    dsn: '${host} ${db.password}',
    host: 'db',
    pin: 'hunter2',
    plain: 'Hello',
    chosen: 'plain',
    greeting: '${${chosen}}',
  };
  const { cfg, inspect, actions } = await inspected(values, { env: { OTHER_PROGRAM: 'hunter2' } });
  const before = JSON.stringify(inspect());
  expect(() => actions.set({ key, value })).toThrow(expect.objectContaining({ code: 'TENON_CONFIG_BAD_ARGUMENT' }));
  expect([cfg.get('greeting'), JSON.stringify(inspect())]).toEqual(['Hello', before]);
  expect(before).not.toContain('hunter2');
  actions.set({ key: 'chosen', value: 'host' });
  expect(cfg.get('greeting')).toBe('db');
});

it('CFG-73 masks what a secret shadows, and what an edit shadows', async () => {
  const values = { 'db.password': 'hunter2', login: '${db.password}', url: 'pg://app:hunter2@db' };
  const { inspect, entry, actions } = await inspected(values, {
    env: { HIDDEN: 'hunter2' },
    defaults: { login: 'hunter2' },
  });
  expect(entry('login').shadows).toMatchObject([{ raw: '******' }]);
  for (const key of ['login', 'url', 'hidden']) actions.set({ key, value: 'plain' });
  actions.set({ key: 'db.password', value: 'hunter2 too' });
  expect(entry('login')).toMatchObject({ value: 'plain', shadows: [{ raw: '******' }, { raw: '******' }] });
  expect(JSON.stringify(inspect())).not.toContain('hunter2');
});

it('CFG-63 shows a variable that was read through an expression, if the result is shown in full', async () => {
  const values = {
    greeting: 'Hello, ${who}',
    who: '${NAME}',
    unread: '${OTHER}',
    'db.password': '${FIRST}',
    url: 'pg://app:${SECOND}@db',
    late: '${THIRD}',
  };
  const env = { NAME: 'Emma', OTHER: 'hunter2', FIRST: 'hunter2', SECOND: 'hunter2', THIRD: 'hunter2' };
  const { cfg, inspect, entry } = await inspected(values, { env });
  const shown = () => ['greeting', 'who', 'name'].map((key) => entry(key).value);
  expect(shown()).toEqual(['******', '******', '******']);

  for (const key of ['greeting', 'db.password', 'url', 'late']) cfg.get(key);
  cfg.get('late', types.secret);

  expect(shown()).toEqual(['Hello, Emma', 'Emma', 'Emma']);
  expect(JSON.stringify(inspect())).not.toContain('hunter2');
});
