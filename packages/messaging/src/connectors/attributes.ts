import { type Problems, parse, type Settings } from '@tenon/core';
import { keyTable, type Setting, type SettingsSource, type SettingsTable } from '@tenon/core/support';
import { oneOf, whole } from './attribute-types.js';

/**
 * A channel's settings, without their prefix. Nothing here throws: a bad value joins the start-up report under its
 * full key, and the fallback is given so that reading can go on.
 */
export interface Attributes {
  get(name: string): string | undefined;
  /** `convert` throws to refuse the text, as core's `parse` does. Its message must not quote the text. */
  get<T>(name: string, convert: (text: string) => T): T | undefined;
  get<T>(name: string, convert: (text: string) => T, fallback: T): T;
  /** If it is not set, that is a problem, and the result is empty. */
  require(name: string): string;
  /** Text that is masked in this channel's logs, errors and health data. */
  secret(name: string): string | undefined;
  boolean(name: string, fallback: boolean): boolean;
  /** `min` is 0 unless given. */
  int(name: string, fallback: number, range?: { min?: number; max?: number }): number;
  /** Ignores case, and gives the spelling in `values`. */
  oneOf<const T extends string>(name: string, values: readonly T[], fallback: NoInfer<T>): T;
  /** Reports a problem under the attribute's full key. */
  refuse(name: string, message: string): void;
  /** Those that are set. One that only an environment variable sets is listed in lower case, with dots. */
  names(): string[];
  /** The same attributes, with values for those that are not set. */
  withDefaults(defaults: Readonly<Record<string, string | number | boolean | undefined>>): Attributes;
}

export interface AttributeSource {
  readonly channel: string;
  readonly settings: Settings;
  readonly problems: Problems;
  readonly secrets: Set<string>;
  /** Gets the name of each attribute that is read. */
  readonly asked?: Set<string>;
  /** Those under which an attribute may be set. The first is the channel's own, and outranks the others. */
  prefixesOf(name: string): string[];
  names(): string[];
}

/** Every attribute is read as this row, under the prefixes of its channel. */
export const ANY = keyTable('mp.messaging.incoming.<channel>.', {
  '<attribute>': {
    type: String,
    about:
      'Sets an attribute of a channel that reads from a broker. Write `mp.messaging.outgoing.<channel>.<attribute>` for a channel that writes to a broker, and `mp.messaging.connector.<connector>.<attribute>` for all channels of a connector. Put a channel name that contains dots in double quotes.',
  },
});

export function attributesOf(source: AttributeSource, defaults: ReadonlyMap<string, string> = new Map()): Attributes {
  const { settings, problems } = source;

  function keysOf(attribute: string): SettingsSource {
    return { settings, problems, prefixes: source.prefixesOf(attribute), names: { attribute } };
  }

  function get<T>(name: string, convert?: (text: string) => T, fallback?: T): T | string | undefined {
    source.asked?.add(name);
    const keys = keysOf(name);
    const unset = (): string | undefined => (ANY.keyOf('<attribute>', keys) ? undefined : defaults.get(name));
    const given = name === 'channel-name' ? source.channel : unset();
    // What no key gave is judged as if the channel's own key had.
    const layered = given === undefined ? keys : { ...keys, settings: { get: () => given } };
    return ANY.get<'<attribute>', T | string>('<attribute>', layered, convert ?? String) ?? fallback;
  }

  const attributes: Attributes = {
    get,
    require(name) {
      const text = attributes.get(name);
      if (text === undefined) attributes.refuse(name, 'It must be set.');
      return text ?? '';
    },
    secret(name) {
      const text = attributes.get(name);
      if (text) source.secrets.add(text);
      return text;
    },
    boolean: (name, fallback) => attributes.get(name, parse.boolean, fallback),
    int: (name, fallback, { min, max } = {}) => attributes.get(name, whole(min, max), fallback),
    oneOf: (name, values, fallback) => attributes.get(name, oneOf(values), fallback),
    refuse(name, message) {
      const keys = keysOf(name);
      const where = ANY.keyOf('<attribute>', keys) ?? ANY.keysOf('<attribute>', keys)[0];
      problems.add({ code: 'TENON_BAD_SETTING', where, message });
    },
    names: () => [...new Set(['connector', 'channel-name', ...source.names(), ...defaults.keys()])],
    withDefaults(more) {
      const added = Object.entries(more).filter(([, value]) => value !== undefined);
      const texts = added.map(([name, value]) => [name, String(value)] as const);
      return attributesOf(source, new Map([...texts, ...defaults]));
    },
  };
  return attributes;
}

type Rows = Readonly<Record<string, Setting>>;
type Reader<R extends Rows> = SettingsTable<R>['defaultOf'];

/** Reads the rows of tables, each named as its attribute. It takes one at a time, since many count only beside another. */
export function readerOf<A extends Rows, B extends Rows = A>(
  attributes: Attributes,
  first: SettingsTable<A>,
  second?: SettingsTable<B>,
): Reader<A & B> {
  function read(name: string): unknown {
    const table: Pick<SettingsTable, 'rows' | 'defaultOf'> = second && name in second.rows ? second : first;
    return attributes.get(name, (table.rows[name] as Setting).type) ?? table.defaultOf(name);
  }
  return read as Reader<A & B>;
}

export const namesIn = (...tables: Pick<SettingsTable, 'rows'>[]): string[] =>
  tables.flatMap(({ rows }) => Object.keys(rows));
