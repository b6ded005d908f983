import { messageOf, StartupError } from '../errors.js';
import type { Token } from '../module/module.js';
import { token } from '../module/token.js';
import { parse } from '../parse.js';

/** Settings as text. Without a config module, they are the app's `defaults`. */
export interface Settings {
  /** The active profiles, such as `dev`. */
  readonly profiles: readonly string[];
  /** An empty value counts as none. */
  get(key: string): string | undefined;
  /** The keys that the sources list. `get` may also answer for others, as it does for environment variables. */
  keys(): Iterable<string>;
  /**
   * Calls the listener after any values have changed. It gets no keys, since an environment variable or an expression
   * can change a key that no source lists: read again what you need.
   * @returns a function that removes the listener.
   */
  onChange(listener: () => void): () => void;
  /**
   * Present under a console. `check` reads settings while an edit is on trial, and throws to refuse it. It must change
   * nothing. A later check with the same `id` replaces it. `readSetting` and tables of settings add their own.
   */
  addCheck?: ((id: unknown, check: () => unknown) => void) | undefined;
}

export const Settings: Token<Settings> = token<Settings>('Settings', {
  create(app) {
    const values = new Map(Object.entries(app.defaults));
    return {
      profiles: parse.list(values.get('mp.config.profile') ?? ''),
      get: (key) => values.get(key) || undefined,
      keys: () => values.keys(),
      onChange: () => () => {},
    };
  },
});

/**
 * Reads and converts one setting, or gives `undefined` if it is not set.
 * @throws {StartupError} that names the key, if `convert` throws.
 */
export function readSetting<T>(settings: Settings, key: string, convert: (text: string) => T): T | undefined {
  const text = settings.get(key);
  checkEdits(settings, key, text, convert);
  try {
    return text === undefined ? undefined : convert(text);
  } catch (cause) {
    const message = messageOf(cause);
    throw new StartupError([{ code: 'TENON_BAD_SETTING', where: key, message, cause }]);
  }
}

/** Has a console refuse any other text for the key that `convert` does not take. */
export function checkEdits(
  settings: Pick<Settings, 'get' | 'addCheck'>,
  key: string,
  known: string | undefined,
  convert: (text: string) => unknown,
): void {
  settings.addCheck?.(key, () => {
    const text = settings.get(key);
    return text === undefined || text === known || convert(text);
  });
}

/** The environment variable for a config key: `server.base-path` is `SERVER_BASE_PATH`. */
export const variableOf = (key: string): string => key.replace(/\W/g, '_').toUpperCase();
