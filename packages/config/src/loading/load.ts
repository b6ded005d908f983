import { resolve } from 'node:path';
import { type Logger, Problems } from '@tenon/core';
import { LayeredConfig } from '../config.js';
import type { Converter } from '../converter.js';
import { atStart } from '../errors.js';
import { watchFiles } from '../files/watch.js';
import { Lookup } from '../lookup.js';
import { Resolver } from '../resolver.js';
import { BUILT_IN_HANDLERS } from '../secret-handlers.js';
import { SecretKeys } from '../secrets.js';
import { inLookupOrder, type Layer, layerOf, mapSource } from '../source.js';
import { argumentsSource } from '../sources/arguments.js';
import { environmentLayer } from '../sources/environment.js';
import { RandomValues } from '../spring/random.js';
import { types } from '../types.js';
import { runFactories } from './factories.js';
import { FileLayers } from './file-layers.js';
import { OpenedFiles } from './opened-files.js';
import { type ConfigOptions, checkOptions, isSource, watchIntervalOf } from './options.js';
import { PROFILE_KEYS } from './profiles.js';
import { review, reviewFolder } from './review.js';
import { type Settled, settle } from './settle.js';

const EXPRESSIONS = 'mp.config.property.expressions.enabled';
const LOCATIONS = 'smallrye.config.locations';
const DIRECTORIES = 'smallrye.config.source.file.locations';

/** `lowest` lies beneath all other sources, whatever their ordinals. */
export async function load(options: ConfigOptions, logger: Logger, lowest: readonly Layer[]): Promise<LayeredConfig> {
  checkOptions(options);
  const { sources = [], roots = ['.'] } = options;
  const watchMs = watchIntervalOf(options);
  const problems = new Problems();
  const cwd = resolve(options.cwd ?? '.');
  const layers = options.defaultSources === false ? [] : processLayers(options);
  const variables = new Set(layers.flatMap(({ source, isEnvironment }) => (isEnvironment ? [...source.keys()] : [])));
  const files = new FileLayers(cwd, new OpenedFiles(variables, watchMs !== undefined, logger), problems, logger);
  const secrets = new SecretKeys();
  for (const pattern of options.secrets ?? []) secrets.declare(pattern);
  const handlers = new Map(Object.entries({ ...BUILT_IN_HANDLERS, ...options.secretHandlers }));

  if (options.defaultSources !== false) layers.push(...(await files.defaults(roots)));
  layers.push(...sources.filter(isSource).map(layerOf));

  const keysRead = new Set([LOCATIONS, DIRECTORIES]);
  const lookupIn = (resolver: Resolver): Lookup => new Lookup(resolver, (key) => keysRead.add(key));
  const setting = <T>(resolver: Resolver, key: string, type: Converter<T>): T | undefined =>
    problems.attempt(key, () => atStart(() => lookupIn(resolver).getOptional(key, type)));

  const randoms = new RandomValues();
  const over = (all: readonly Layer[], profiles: readonly string[], expands = true): Resolver =>
    new Resolver([...inLookupOrder(all), ...lowest], { profiles, expands, secrets, handlers, randoms });

  /** The config as the layers so far make it. Each further one may choose other profiles. */
  async function restack(): Promise<Settled & { resolver: Resolver }> {
    const text = (from: Resolver, key: string): string | undefined => setting(from, key, types.string);
    const settled = await settle({ layers, files, stated: options.profile, over, setting: text });
    const { active } = settled.profiles;
    const expands = setting(over(settled.layers, active), EXPRESSIONS, types.boolean);
    return { ...settled, resolver: over(settled.layers, active, expands) };
  }

  async function addListed(key: string, open: (location: string, ordinal: number) => Promise<Layer[]>): Promise<void> {
    const { resolver } = stack;
    const entry = resolver.entryOf(key) ?? resolver.entryOf(`${key}[0]`);
    if (!entry) return;
    for (const location of setting(resolver, key, types.list(types.string)) ?? []) {
      if (location.trim() === '') continue;
      const opened = open(location.trim(), entry.layer.ordinal);
      layers.push(...((await opened.catch((error: unknown) => problems.addError(key, error))) ?? []));
    }
    stack = await restack();
  }

  let stack = await restack();
  await addListed(LOCATIONS, (location, ordinal) => files.location(location, ordinal));
  await addListed(DIRECTORIES, (location) => files.directory(location));
  const made = await runFactories(sources, lookupIn(stack.resolver), { problems, logger });
  layers.push(...made.map(layerOf));
  if (made.length > 0) stack = await restack();

  const { resolver, profiles, warnings } = stack;
  // A secret handler may be slow or count its calls, and only a lookup needs what it gives.
  const dry = resolver.over(resolver.layers, {
    handlers: new Map([...handlers.keys()].map((name) => [name, () => name])),
  });
  dry.index.holding(() => review(dry, warnings));
  if (options.defaultSources !== false) await reviewFolder(cwd, resolver, warnings);
  warnings.log(logger);

  const stop = watchMs ? watchFiles(files.behind(resolver.layers), watchMs, logger) : undefined;
  const config = new LayeredConfig(resolver, logger, stop, profiles.own);
  try {
    problems.throwIfAny();
    config.noteLoading([...keysRead, ...PROFILE_KEYS]);
  } catch (error) {
    await config.close().catch((err) => logger.error({ err }, 'Undoing a failed config load failed'));
    throw error;
  }
  return config;
}

function processLayers({ env = process.env, argv = process.argv.slice(2) }: ConfigOptions): Layer[] {
  const variables = Object.entries(env).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return [layerOf(argumentsSource(argv)), environmentLayer(mapSource('environment', 300, new Map(variables)))];
}
