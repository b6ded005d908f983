import { LONGEST_TIMER_MS } from '@tenon/core/support';
import { adviceFor, isHarmless } from './unused.js';

const MILLISECONDS: Readonly<Record<string, number>> = { ms: 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 };

/** The parameters of one URL. Each method takes the names that libpq, JDBC and pg have for one thing. */
export class Parameters {
  readonly #values: ReadonlyMap<string, string>;
  readonly #known = new Set<string>();
  readonly #warnings: string[] = [];

  constructor(query: URLSearchParams) {
    // Of two with one name, the last counts, as in all three.
    this.#values = new Map(query);
  }

  isEmpty(name: string): boolean {
    return this.#values.get(name) === '';
  }

  /** An empty value counts as none. */
  text(...names: string[]): string | undefined {
    for (const name of names) this.#known.add(name);
    return this.#values.get(this.#nameOf(names)) || undefined;
  }

  /** What `meanings` has for the value, in whatever case that is written. */
  choice<T>(meanings: Readonly<Record<string, T>>, ...names: string[]): T | undefined {
    const value = this.text(...names)?.toLowerCase();
    const found = Object.entries(meanings).find(([word]) => word.toLowerCase() === value);
    if (value && !found) this.ignore(names, `Its value must be one of: ${Object.keys(meanings).join(', ')}.`);
    return found?.[1];
  }

  /** In milliseconds. A bare number is in `unit`, and the server's own units may follow one. */
  time(unit: 'ms' | 's', ...names: string[]): number | undefined {
    const value = this.text(...names);
    if (value === undefined) return undefined;
    const [, amount, given = unit] = /^\s*(\d+(?:\.\d+)?)\s*(ms|s|min|h|d)?\s*$/.exec(value) ?? [];
    if (amount) return Math.min(Math.round(Number(amount) * Number(MILLISECONDS[given])), LONGEST_TIMER_MS);
    this.ignore(names, `Its value must be a number of ${unit === 's' ? 'seconds' : 'milliseconds'}.`);
    return undefined;
  }

  ignore(names: readonly string[], advice: string): void {
    this.warn(`"${this.#nameOf(names)}" in the database's URL has no effect. ${advice}`);
  }

  warn(message: string): void {
    this.#warnings.push(message);
  }

  /** Call it last, since it also reports each parameter that nobody has asked for. None quotes a value. */
  warnings(): string[] {
    let followsPassword = false;
    for (const [name, value] of this.#values) {
      followsPassword ||= name.endsWith('password');
      if (this.#known.has(name) || isHarmless(name, value)) continue;
      const advice = adviceFor(name, this.#known);
      if (advice || !followsPassword) this.ignore([name], advice ?? 'Check its spelling, or remove it.');
      // Its name may be the rest of a password that holds a "&".
      else this.warn(`An unknown parameter after the password in the database's URL has no effect. Write "&" as %26.`);
    }
    return [...new Set(this.#warnings)];
  }

  #nameOf(names: readonly string[]): string {
    return names.find((name) => this.#values.get(name)) ?? (names[0] as string);
  }
}
