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
  keys(): Iterable<string>;
  /**
   * Calls the listener after any values have changed. It gets no keys, since an environment variable or an expression
   * can change a key that no source lists: read again what you need.
   * @returns a function that removes the listener.
   */
  onChange(listener: () => void): () => void;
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
  try {
    return text === undefined ? undefined : convert(text);
  } catch (cause) {
    const message = messageOf(cause);
    throw new StartupError([{ code: 'TENON_BAD_SETTING', where: key, message, cause }]);
  }
}
