import { writeFileSync } from 'node:fs';
import { config, types } from '@tenon/config';
import { createApp, Settings } from '@tenon/core';
import { expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { CASES } from './spring-cases.js';
import { FILE, fakeLogger, isolated, load, YAML } from './support.js';

type Options = NonNullable<Parameters<typeof load>[0]>;

async function loaded(files: Record<string, string>, options: Options = {}) {
  const logger = fakeLogger();
  const cfg = await load({ files, logger, ...options });
  const warnings = logger.warn.mock.calls.map(([{ keys, lines }, message]) => `${keys ?? lines ?? ''}: ${message}`);
  return { cfg, warnings, valuesOf: (...keys: string[]) => keys.map((key) => cfg.getOptional(key)) };
}

it.each(Object.entries(CASES))('%s', async (_, { files, env, expected }) => {
  for (const [profiles, values] of Object.entries(expected)) {
    const { cfg, warnings } = await loaded(files, {
      env: { ...env, ...(profiles && { SPRING_PROFILES_ACTIVE: profiles }) },
      argv: [`-Dsmallrye.config.locations=${Object.keys(files)[0]}`, '-Dconfig_ordinal=250'],
    });
    expect(Object.fromEntries(Object.keys(values).map((key) => [key, cfg.getOptional(key)])), profiles).toEqual(values);
    expect(warnings).toEqual([]);
  }
});

it('CFG-76 reads the older spring.profiles, and what such a document includes', async () => {
  const files = {
    [YAML]:
      'a: 0\n---\nspring:\n  profiles: live, eu\nspring.profiles.include: db\na: 1\n---\nspring.profiles: [db]\nb: 2',
  };
  expect((await loaded(files)).valuesOf('a', 'b')).toEqual(['0', undefined]);
  expect((await loaded(files, { profile: 'eu' })).valuesOf('a', 'b', 'spring.profiles')).toEqual(['1', '2', undefined]);
});

it('CFG-76 keeps to the profile when a watched file changes', async () => {
  const textWith = (n: number) => `a: ${n}\n---\nspring.profiles: live\na: live${n}\n---\nspring.profiles: eu\na: eu`;
  const { cfg } = await loaded({ [YAML]: textWith(1) }, { profile: 'live', watch: 5 });
  writeFileSync(cfg.explain('a').source as string, textWith(22));
  await vi.waitFor(() => expect(cfg.get('a')).toBe('live22'), 20_000);
});

it.each(['#----', '# ---', ' #---', '# Live\n#---', '---'])('CFG-76 warns that %j separates nothing', async (line) => {
  const { warnings } = await loaded({ [FILE]: `a=0\n${line}\nspring.config.activate.on-profile=live\na=1` });
  expect(warnings).toEqual([expect.stringMatching(/^[23]: A line does not separate documents/)]);
});

it.each([
  ['spring.config.activate.on-profile: "a & b | live"', 'is not a profile expression'],
  ['spring.config.activate.on-profile: "(live"', 'is not a profile expression'],
  ['spring.config.activate.on-profile: ${stage}', 'is not a profile expression'],
  ['spring.config.activate.on-profiles: live', 'is no condition'],
  ['spring.config.active.on-profile: live', 'is no condition'],
  ['spring.config.activate.on-cloud-platform: k8s', 'names no platform'],
])('CFG-77 skips a document with %j, and says why', async (condition, cause) => {
  const { valuesOf, warnings } = await loaded({ [YAML]: `a: 0\n---\n${condition}\na: 1` }, { profile: 'live' });
  expect(valuesOf('a')).toEqual(['0']);
  expect(warnings).toEqual([expect.stringMatching(new RegExp(`document at line 3 is skipped.*${cause}`))]);
});

it('CFG-78 prefers MicroProfile’s key, and takes Quarkus’s with its parent', async () => {
  const files = { [FILE]: 'spring.profiles.active=s\nquarkus.profile=q\nquarkus.config.profile.parent=common' };
  expect((await loaded(files)).cfg.profiles).toEqual(['common', 'q']);
  expect((await loaded(files, { env: { MP_CONFIG_PROFILE: 'm' } })).cfg.profiles).toEqual(['common', 'm']);
});

it('CFG-78 does not tell other modules of a profile that only a foreign key chose', async () => {
  const options = isolated({ files: { [FILE]: 'spring.profiles.active=dev\n%dev.a=1' } });
  const app = createApp({ modules: [config(options)] });
  onTestFinished(() => app.stop());
  await app.start();
  expect([app.get(Settings).get('a'), app.get(Settings).profiles]).toEqual(['1', []]);
});

it.each([
  [{ [YAML]: 'spring.profiles: live\nspring.profiles.active: eu' }, 'live', 'cannot choose profiles'],
  [{ [YAML]: 'spring.profiles.active: ${STAGE}' }, undefined, 'refers to "STAGE"'],
  [{ [FILE]: 'spring.profiles.active="live"' }, undefined, 'Its quotes'],
  [{ [FILE]: 'quarkus.http.port=1\n%prod.a=1' }, undefined, 'Quarkus would assume prod'],
])('CFG-78 warns of a choice of profiles that has no effect: %j', async (files, profile, cause) => {
  const { cfg, warnings } = await loaded(files, { profile });
  expect([cfg.profiles, warnings]).toEqual([profile ? [profile] : [], [expect.stringContaining(cause)]]);
});

it.each([
  ['absent.yaml', 'Nothing is at "absent.yaml"'],
  ['optional:configserver:http://ann:hunter2@127.0.0.1', 'not "configserver:"'],
  ['bad.yaml', 'bad.yaml: Line 1'],
  ['notes.txt', 'format is unknown'],
  ['${HOME_OF_CONFIG}/a.yaml', 'refers to "HOME_OF_CONFIG"'],
])('CFG-79 warns that the import of %s is skipped', async (location, cause) => {
  const files = { [FILE]: `spring.config.import=${location}\na=1`, 'bad.yaml': 'a: "', 'notes.txt': '' };
  const { valuesOf, warnings } = await loaded(files);
  expect([valuesOf('a'), warnings]).toEqual([['1'], [expect.stringContaining(cause)]]);
  expect(warnings.join()).not.toContain('hunter2');
});

it('CFG-79 finds classpath: beside the importing file, and lets an import choose the profile', async () => {
  const files = {
    [`META-INF/${FILE}`]: 'spring.config.import=classpath:/more.yaml,optional:file:.env[.properties]\n%live.a=live',
    'META-INF/more.yaml': 'spring.profiles.active: live',
    '.env': 'B="quoted"',
  };
  const { valuesOf, warnings } = await loaded(files);
  expect([valuesOf('a', 'b'), warnings]).toEqual([['live', 'quoted'], []]);
});

it('CFG-80 trims the elements of a list, and binds other spellings in a strict section', async () => {
  const text = 'spring.application.name=shop\napp.hosts=a, b\napp.max_idle=2';
  const { cfg } = await loaded({ [FILE]: text });
  expect(cfg.get('app.hosts', types.list(types.string))).toEqual(['a', 'b']);
  const App = z.strictObject({ hosts: z.array(z.string()), maxIdle: z.int() });
  expect(cfg.section('app', App)).toEqual({ hosts: ['a', 'b'], maxIdle: 2 });
});

it.each([
  [YAML, 'app:\n  levels:\n    "[com.acme]": a\n    "[/books]": b\n  hosts:\n    "[0]": x\n    "[1]": y'],
  [YAML, 'app.levels[com.acme]: a\napp.levels:\n  "[/books]": b\napp.hosts[0]: x\napp.hosts[1]: y'],
  [YAML, `app:\n  levels:\n    '"com.acme"': a\n    /books: b\n  hosts: [x, y]`],
  [FILE, 'app.levels[com.acme]=a\napp.levels.[/books]=b\napp.hosts[]=x,y'],
])('CFG-81 reads names in brackets or quotes in %s: %j', async (name, text) => {
  const { cfg } = await loaded({ [name]: text });
  const expected = { levels: { 'com.acme': 'a', '/books': 'b' }, hosts: ['x', 'y'] };
  const App = z.strictObject({ levels: z.record(z.string(), z.string()), hosts: z.array(z.string()) });
  expect(cfg.section('app', App)).toEqual(expected);
  expect(cfg.get('app.hosts', types.list(types.string))).toEqual(expected.hosts);
  if (name === FILE) expect(cfg.get('app.levels[com.acme]')).toBe('a');
});

it('CFG-82 finds lists, maps and sections under a YAML key with dots, which overrides a nested one', async () => {
  const text = 'app: {name: a}\napp.nodes:\n  - host: x\napp.levels:\n  com.acme: debug\napp.nmae: 1\n---\napp.name: b';
  const { cfg } = await loaded({ [YAML]: text });
  expect(cfg.get('app.levels', types.map(types.string))).toEqual({ 'com.acme': 'debug' });
  const App = z.strictObject({
    name: z.string(),
    nodes: z.array(z.object({ host: z.string() })),
    levels: z.record(z.string(), z.string()),
  });
  expect(cfg.section('app', App)).toEqual({ name: 'b', nodes: [{ host: 'x' }], levels: { 'com.acme': 'debug' } });
});

it('CFG-82 lets ~ set the key of its map, and reads profiles in any form of a key', async () => {
  const text =
    'cors:\n  ~: true\n  methods: GET\n"%dev,test":\n  a: 1\n"%test, dev.b.c": 2\n"%dev.nodes":\n  - host: x';
  const { cfg, valuesOf } = await loaded({ [YAML]: text }, { profile: 'dev' });
  expect(valuesOf('cors', 'cors.methods', 'a', 'b.c')).toEqual(['true', 'GET', '1', '2']);
  expect(cfg.get('nodes', types.list(types.map(types.string)))).toEqual([{ host: 'x' }]);
});

it('CFG-83 lets a profile’s commas replace a list, and warns where a shorter sequence leaves a tail', async () => {
  const text = 'a: [x, y]\nb: [x, y]\nc: [x]\nd: [x, y]\n"%dev":\n  a: z\n  b: [z]\n  c: [y, z]\n  d: []';
  const { cfg, warnings } = await loaded({ [YAML]: text }, { profile: 'dev' });
  const lists = [...'abcd'].map((key) => cfg.getOptional(key, types.list(types.string)));
  expect(lists).toEqual([['z'], ['z', 'y'], ['y', 'z'], undefined]);
  expect(warnings).toEqual([expect.stringMatching(/^b: A sequence keeps the later elements/)]);
});

it('CFG-84 draws a random value once for each key, unless a source has the name', async () => {
  const text = 'id=${random.uuid}\ncopy=${id}\nother=${random.uuid}\nport=${random.int[5,6]}\nn=${random.long(1)}';
  const more = 'hex=${random.value}\nown=${random.int}\nrandom.int=7\nq=${quarkus.uuid}';
  const { cfg, valuesOf } = await loaded({ [FILE]: `${text}\n${more}` });
  expect(valuesOf('copy', 'port', 'n', 'own')).toEqual([cfg.get('id'), '5', '0', '7']);
  expect(new Set(valuesOf('id', 'other', 'q').filter((id) => /^[\da-f-]{36}$/.test(id ?? ''))).size).toBe(3);
  expect(cfg.get('hex')).toMatch(/^[\da-f]{32}$/);
});

it.each([
  ['@project.version@', "Maven's"],
  ['{cipher}hunter2', 'encrypted'],
  ['ENC(hunter2)', 'encrypted'],
  ['#{2 * 60}', "Spring's language"],
  ['${PORT:-8080}', 'part of its fallback'],
  ['${db.host:-hunter2}', 'part of its fallback'],
  ['${HOST:?hunter2}', 'part of its fallback'],
  ['10MB', 'powers of 1000'],
])('CFG-85 warns of the value %s, by its key, where it wins', async (value, cause) => {
  const files = { [FILE]: `spring.application.name=shop\na=${value}\nb=${value}\n%other.c=${value}` };
  const { warnings } = await loaded(files, { env: { B: '1' } });
  expect(warnings).toEqual([expect.stringMatching(new RegExp(`^a: .*${cause}`))]);
  expect(warnings.join()).not.toContain('hunter2');
});

it('CFG-85 is silent about values that only look alike', async () => {
  const text = 'a=ann@example.com,bob@example.com\nb=${RETRIES:-1}\nc=${LEVEL:-%5p}\nd=10MB\ne=redis://u:p@h';
  expect((await loaded({ [FILE]: text })).warnings).toEqual([]);
});

it.each([
  ['version: @project.version@', "Line 1 has a placeholder of Maven's"],
  ['%dev:\n  a: 1', 'Line 1 starts with %'],
  ['a: 1\n%dev:\n  a: 2', 'Line 2 starts with %'],
])('CFG-85 names the cause of the YAML error in %j', async (text, cause) => {
  await expect(loaded({ [YAML]: text })).rejects.toThrow(cause);
});

it('CFG-86 warns of files and locations that Spring or Quarkus would read', async () => {
  const files = {
    'application.yml': 'a: 1',
    'config/application.properties': '',
    [FILE]: 'quarkus.config.locations=x',
  };
  const env = { SPRING_CONFIG_IMPORT: 'x', SPRING_CONFIG_LOCATION: 'x', SMALLRYE_CONFIG_LOCATIONS: 'application.yml' };
  expect((await loaded(files, { env })).warnings.map((text) => text.split('. ')[0])).toEqual([
    'spring.config.location,spring.config.import: A key has no effect here',
    'quarkus.config.locations: A key has no effect here',
    ': A file is not read',
  ]);
});
