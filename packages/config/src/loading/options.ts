import type { Logger } from '@tenon/core';
import { LONGEST_TIMER_MS, millisecondsOf, requireKnownOptions } from '@tenon/core/support';
import type { Config } from '../config.js';
import { badOption } from '../errors.js';
import type { SecretHandler } from '../secret-handlers.js';
import type { ConfigSource } from '../source.js';

export type Sources = ConfigSource | SourceFactory | Iterable<Sources>;

/**
 * Makes any number of sources while the config loads. `settings` shows all sources but those that factories make.
 *
 * @example
 * const remote: SourceFactory = (settings) => etcdSource({ url: settings.get('etcd.url'), prefix: '/shop' });
 */
export type SourceFactory = (
  settings: Pick<Config, 'get' | 'getOptional'>,
  logger: Logger,
) => Sources | Promise<Sources>;

/** Where the config is read from. An unknown option is refused. */
export interface ConfigOptions {
  /** The directory of `.env`, from which relative paths start. The default is the working directory. */
  cwd?: string;
  /** The directories in which the `microprofile-config` files are looked for. The default is `cwd`. */
  roots?: readonly string[];
  /** The environment variables. The default is `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
  /** The arguments in which `-Dkey=value` is looked for. The default is those after the name of the script. */
  argv?: readonly string[];
  /** Further sources, or functions that make them. They are closed with the config. */
  sources?: readonly (ConfigSource | SourceFactory)[];
  /** `false` leaves out the arguments, the environment, `.env` and the `microprofile-config` files. */
  defaultSources?: boolean;
  /** The active profile, or several separated by commas. It takes the place of the key `mp.config.profile`. */
  profile?: string;
  /** Reloads files when they change. `true` checks them once a second, and `5000` or `'5s'` sets the interval. */
  watch?: boolean | number | string;
  /** Keys that are secret although their names do not say so. `vault.*` stands for all keys under `vault.`. */
  secrets?: readonly string[];
  /** Functions by name, each of which turns the text of `${name::text}` into a secret. */
  secretHandlers?: Readonly<Record<string, SecretHandler>>;
}

export function isSource(candidate: unknown): candidate is ConfigSource {
  const { name, ordinal = 100, get, keys } = Object(candidate);
  return (
    typeof get === 'function' && typeof keys === 'function' && typeof name === 'string' && Number.isInteger(ordinal)
  );
}

export const SOURCE_SHAPE = 'A source has a name, get() and keys(). For plain values, use memorySource().';

const OPTION_NAMES: readonly (keyof ConfigOptions)[] = [
  'cwd',
  'roots',
  'env',
  'argv',
  'sources',
  'defaultSources',
  'profile',
  'watch',
  'secrets',
  'secretHandlers',
];

export function checkOptions(options: ConfigOptions): void {
  requireKnownOptions(options, OPTION_NAMES, badOption);
  const { sources = [], roots = [], secrets = [], secretHandlers = {} } = options;
  if (!Array.isArray(sources) || !sources.every((source) => typeof source === 'function' || isSource(source))) {
    throw badOption(`"sources" must list sources, or functions that make them. ${SOURCE_SHAPE}`);
  }
  for (const [name, list] of Object.entries({ roots, secrets })) {
    if (!Array.isArray(list) || list.some((item) => typeof item !== 'string')) {
      throw badOption(`"${name}" must be a list of strings.`);
    }
  }
  if (Object.values(secretHandlers).some((handler) => typeof handler !== 'function')) {
    throw badOption('"secretHandlers" must hold a function for each name.');
  }
  const unused = (['env', 'argv', 'roots'] as const).find((name) => options[name] !== undefined);
  if (options.defaultSources === false && unused) {
    throw badOption(`"${unused}" has no effect with "defaultSources: false". Remove one of them.`);
  }
}

/** The milliseconds between two looks at the files, if they are watched. */
export function watchIntervalOf({ watch = false }: ConfigOptions): number | undefined {
  if (typeof watch === 'boolean') return watch ? 1000 : undefined;
  const ms = millisecondsOf(watch);
  if (Number.isInteger(ms) && ms > 0 && ms <= LONGEST_TIMER_MS) return ms;
  throw badOption(`"watch" must be true, false, or the time between two looks, such as 5000 or '5s'.`);
}
