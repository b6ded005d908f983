import { isObject } from './json.js';

// The document's text enters the generated code only through `quote`, `key` and `literal`, or as a name from `Names`.

const INVISIBLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Text that cannot break a line, or steer a terminal or an editor. */
export function printable(text: string): string {
  return text.replace(
    INVISIBLE,
    (mark) => SHORT_ESCAPES[mark] ?? `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export const quote = (text: string): string => `'${printable(text.replace(/['\\]/g, '\\$&'))}'`;

export function key(name: string): string {
  // In any other form, this one would set the object's prototype.
  if (name === '__proto__') return `[${quote(name)}]`;
  return /^([A-Za-z_$][\w$]*|[1-5]\d\d)$/.test(name) ? name : quote(name);
}

/** JSON data as code. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (!isObject(value)) return JSON.stringify(value);
  return braces(members(Object.entries(value).map(([name, item]) => [name, optionalLiteral(item)])));
}

export const optionalLiteral = (value: unknown): string | undefined => (value === undefined ? value : literal(value));

/** `name: code` for each entry that has code. */
export function members(entries: readonly (readonly [name: string, code: string | undefined])[]): string[] {
  return entries.flatMap(([name, code]) => (code === undefined ? [] : `${key(name)}: ${code}`));
}

/** On one line if that is short. No literal holds a line break, so indenting changes no text. */
export function braces(items: readonly string[], separator = ','): string {
  if (items.length === 0) return '{}';
  const line = `{ ${items.join(`${separator} `)} }`;
  if (line.length <= 80 && !line.includes('\n')) return line;
  return `{\n${items.map((item) => `  ${item.replaceAll('\n', '\n  ')}${separator}\n`).join('')}}`;
}

export const wordsOf = (text: string): string[] =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .match(/[A-Za-z0-9]+/g) ?? [];

export function pascalCase(text: string, stem: string): string {
  const name = wordsOf(text)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join('');
  return /^[A-Z]/.test(name) ? name : stem + name;
}

export function camelCase(text: string, stem: string): string {
  const [first = '', ...others] = wordsOf(text);
  if (!/^[A-Za-z]/.test(first)) return stem.toLowerCase() + pascalCase(text, '');
  const start = first.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (capitals) => capitals.toLowerCase());
  return start + pascalCase(others.join(' '), '');
}

/** Hands out each name once, and numbers the repeats. */
export class Names {
  readonly #taken: Set<string>;

  constructor(reserved: readonly string[]) {
    this.#taken = new Set(reserved);
  }

  claim(wanted: string): string {
    let name = wanted;
    for (let number = 2; this.#taken.has(name); number++) name = `${wanted}${number}`;
    this.#taken.add(name);
    return name;
  }
}
