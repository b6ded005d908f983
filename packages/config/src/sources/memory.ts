import { requireKnownOptions } from '@tenon/core/support';
import { badArgument, badOption } from '../errors.js';
import { type ConfigSource, mapSource, notifier } from '../source.js';

type Value = string | number | boolean;
type Values = Readonly<Record<string, Value>>;

/** A source whose values your code sets. Lookups and change listeners see each change at once. */
export interface MemorySource extends ConfigSource {
  set(key: string, value: Value): void;
  /** The keys become visible together. */
  set(values: Values): void;
  /** Lets the lower sources show again. */
  delete(key: string): void;
  clear(): void;
}

/**
 * A source that can be changed while the application runs. By default it outranks all others.
 *
 * @example
 * const overrides = memorySource({ 'pool.size': 10 });
 * const cfg = await loadConfig({ sources: [overrides] });
 * overrides.set('pool.size', 20);
 */
export function memorySource(
  initial: Values = {},
  options: {
    /** Names the source in `explain`. The default is `memory`. */
    name?: string;
    /** The source's rank. The default is 900, which is above all built-in sources. */
    ordinal?: number;
  } = {},
): MemorySource {
  requireKnownOptions(options, ['name', 'ordinal'], badOption);
  const values = new Map(entriesOf(initial));
  const { onChange, notify } = notifier();
  return {
    ...mapSource(options.name ?? 'memory', options.ordinal ?? 900, values),
    set(first: string | Values, value?: Value) {
      for (const [key, text] of entriesOf(typeof first === 'string' ? { [first]: value } : first)) {
        values.set(key, text);
      }
      notify();
    },
    delete(key) {
      if (values.delete(key)) notify();
    },
    clear() {
      values.clear();
      notify();
    },
    onChange,
  };
}

function entriesOf(values: Readonly<Record<string, unknown>>): [string, string][] {
  // On a large object, `Object.entries` takes several times as long.
  return Object.keys(values).map((key) => {
    const value = values[key];
    if (['string', 'number', 'boolean'].includes(typeof value)) return [key, String(value)];
    throw badArgument(`"${key}" must be set to a string, a number or a boolean. To unset it, call delete().`);
  });
}
