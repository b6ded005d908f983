import { type Logger, Problems, type Settings } from '@tenon/core';
import { messageOf, type SettingsSource, type SettingsTable } from '@tenon/core/support';
import type { Customizers } from './options.js';

/** What the tables read. It collects their problems, so that one bad key does not hide the next. */
export interface Keys {
  /** Its `get` needs no `this`, so that it can be handed to users' factories. */
  readonly settings: { readonly get: (key: string) => string | undefined };
  readonly problems: Problems;
  /** Each warning is given once, however often its key is read. */
  warn(key: string, message: string): void;
}

export function keysOf(
  settings: Settings,
  logger: Logger,
  customize: Customizers['setting'] = (_, value) => value,
): Keys {
  const given = new Set<string>();
  function get(key: string): string | undefined {
    const text = customize(key, settings.get(key));
    return text && String(text).trim() ? text : undefined;
  }
  function warn(key: string, message: string): void {
    const line = `${key}: ${message}`;
    if (!given.has(line)) logger.warn({ key }, line);
    given.add(line);
  }
  return { settings: { get }, problems: new Problems(), warn };
}

/** Warns of a value that the named rows refuse, and reads its key as not set, as OpenTelemetry asks. */
export function forgiving<Source extends Keys & SettingsSource, Rows extends SettingsTable['rows']>(
  source: Source,
  table: SettingsTable<Rows>,
  names: readonly (keyof Rows & string)[] = Object.keys(table.rows),
): Source {
  function get(key: string): string | undefined {
    const text = source.settings.get(key);
    const name = names.find((row) => table.keysOf(row, source).includes(key));
    try {
      if (name && text !== undefined) table.rows[name]?.type(text);
      return text;
    } catch (error) {
      source.warn(key, `${messageOf(error)} The key is ignored.`);
      return undefined;
    }
  }
  return { ...source, settings: { get } };
}
