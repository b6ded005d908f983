import { type Problems, parse, readSetting, type Settings } from '@tenon/core';
import { LONGEST_TIMER_MS } from '@tenon/core/support';
import { refuseValue } from '../errors.js';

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
  /** The keys that may set an attribute. The first is the channel's own, and outranks the others. */
  keysOf(name: string): string[];
  names(): string[];
}

export function attributesOf(source: AttributeSource, defaults: ReadonlyMap<string, string> = new Map()): Attributes {
  const { settings, problems } = source;

  function keyOf(name: string): string {
    const keys = source.keysOf(name);
    return keys.find((key) => problems.attempt(key, () => settings.get(key)) !== undefined) ?? (keys[0] as string);
  }

  function get<T>(name: string, convert?: (text: string) => T, fallback?: T): T | string | undefined {
    const key = keyOf(name);
    const given = name === 'channel-name' ? source.channel : undefined;
    const layered = { ...settings, get: () => given ?? settings.get(key) ?? defaults.get(name) };
    return problems.attempt(key, () => readSetting<T | string>(layered, key, convert ?? String)) ?? fallback;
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
    int(name, fallback, { min = 0, max = Infinity } = {}) {
      const range = max === Infinity ? `${min} or more` : `from ${min} to ${max}`;
      const check = (value: number) =>
        value >= min && value <= max ? value : refuseValue(`The value must be ${range}.`);
      return attributes.get(name, (text) => check(parse.int(text)), fallback);
    },
    oneOf(name, values, fallback) {
      const find = (text: string) => values.find((value) => value.toLowerCase() === text.trim().toLowerCase());
      return attributes.get(
        name,
        (text) => find(text) ?? refuseValue(`The value must be one of: ${values.join(', ')}.`),
        fallback,
      );
    },
    refuse: (name, message) => problems.add({ code: 'TENON_BAD_SETTING', where: keyOf(name), message }),
    names: () => [...new Set(['connector', 'channel-name', ...source.names(), ...defaults.keys()])],
    withDefaults(more) {
      const added = Object.entries(more).filter(([, value]) => value !== undefined);
      const texts = added.map(([name, value]) => [name, String(value)] as const);
      return attributesOf(source, new Map([...texts, ...defaults]));
    },
  };
  return attributes;
}

/** For the `convert` of an attribute that a timer waits for. */
export function timerMs(ms: number): number {
  return ms > 0 ? Math.min(Math.ceil(ms), LONGEST_TIMER_MS) : refuseValue('The value must be more than 0.');
}
