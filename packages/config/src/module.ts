import {
  ActiveConsole,
  type App,
  Inspectors,
  type Logger,
  type Module,
  Settings,
  TenonError,
  type Token,
  token,
  type WithAsyncDispose,
} from '@tenon/core';
import { adaptLogger, loggerOf, withAsyncDispose } from '@tenon/core/support';
import type { ConfigChange } from './changes.js';
import { LayeredConfig, type Config as PlainConfig } from './config.js';
import { configInspector } from './inspector.js';
import { load } from './loading/load.js';
import type { ConfigOptions } from './loading/options.js';
import { Resolver } from './resolver.js';
import { mapSource } from './source.js';
import { AppUsage, type Usage } from './usage.js';

declare module '@tenon/core' {
  interface AppEvents {
    /** A key's effective value has changed. The value of a secret is masked. */
    'config.changed': Omit<ConfigChange, 'oldValue'>;
  }
}

const DEFAULTS = { name: 'defaults', ordinal: -(2 ** 31) };

/** Typed lookups over all config sources. The token of the same name gives an app's config. */
// An interface, because a declaration file can name it. An alias would stand for one that no entry point exports.
export interface Config extends PlainConfig {}

/** The app's config. Without `config()`, it reads core's `Settings`, which are then the app's `defaults`. */
export const Config: Token<Config> = token<Config>('Config', { create: overSettings });

type LoadOptions = ConfigOptions & {
  /** Gets warnings, such as of a file that has become invalid. By default they go to standard error. */
  logger?: Logger;
};

/**
 * Loads a config without an app: from `-D` arguments, environment variables, `.env`, and `microprofile-config` as a
 * properties or YAML file. `close()` or `await using` stops watching and closes the sources.
 *
 * @throws {StartupError} that lists every file that is unreadable or malformed, and every source that failed.
 * @example
 * const cfg = await loadConfig();
 * const poolSize = cfg.get('pool.size', types.int, 10);
 */
export function loadConfig(options?: LoadOptions): Promise<WithAsyncDispose<Config>>;
/** The form that `ReturnType` and mocks see, so that a fake needs no `Symbol.asyncDispose`. */
export function loadConfig(options?: LoadOptions): Promise<Config>;
export function loadConfig(options: LoadOptions = {}): Promise<WithAsyncDispose<Config>> {
  const { logger, ...others } = options;
  return load(others, adaptLogger(logger), []).then((config) => withAsyncDispose(config));
}

function overSettings(app: App): Config {
  const settings = app.get(Settings);
  const source = {
    name: DEFAULTS.name,
    get: (key: string) => settings.get(key),
    keys: () => settings.keys(),
    onChange: (listener: () => void) => settings.onChange(listener),
  };
  const resolver = new Resolver([{ source, ordinal: DEFAULTS.ordinal }], {
    profiles: settings.profiles,
    expands: false,
  });
  return new LayeredConfig(resolver, loggerOf(app, 'config'));
}

/**
 * The module that reads environment variables, `.env`, config files and `-D` arguments. It loads them before anything
 * else starts, and every other module then reads its keys from them. Without it, an app knows only its `defaults`.
 *
 * @example
 * const app = createApp({ modules: [config({ watch: true }), rest({ resources })] });
 */
export function config(options: ConfigOptions = {}): Module {
  return {
    name: 'config',
    declare({ app, provide, add, onStart, onStop }) {
      let loaded: LayeredConfig | undefined;
      let usage: Usage | undefined;
      const current = (): LayeredConfig => {
        if (loaded) return loaded;
        const message = 'The config is not loaded yet. Read settings in the "plan" stage or later.';
        throw new TenonError('TENON_CONFIG_NOT_LOADED', message);
      };

      provide(Config, current);
      provide(Settings, () => settingsOf(current(), () => usage));
      provide(AppUsage, () => usage);
      add(Inspectors, () => [configInspector(current(), usage)]);
      onStart('config', async () => {
        const source = mapSource(DEFAULTS.name, DEFAULTS.ordinal, new Map(Object.entries(app.defaults)));
        loaded = await load(options, loggerOf(app, 'config'), [{ source, ordinal: DEFAULTS.ordinal }]);
        onStop(() => current().close());
        if (app.get(ActiveConsole)) usage = loaded.trackUsage(() => app.state === 'starting');
        loaded.onChange('*', ({ key, type, source }) => {
          app.events.emit('config.changed', { key, type, source, value: current().disclosure.describe(key).value });
        });
      });
    },
  };
}

/** Whether there is a console, and so a `usage`, depends on these settings. */
function settingsOf(loaded: LayeredConfig, usageIfAny: () => Usage | undefined): Settings {
  return {
    // `dev` opens the console, and a file written for Spring often names it without meaning that.
    profiles: loaded.ownProfiles,
    get(key) {
      const usage = usageIfAny();
      return usage ? usage.as('settings', () => loaded.getOptional(key)) : loaded.getOptional(key);
    },
    keys: () => loaded.keys(),
    onChange: (listener) => loaded.onAnyChange(listener),
    get addCheck() {
      const usage = usageIfAny();
      return usage?.addCheck.bind(usage);
    },
  };
}
