import { propertyLines } from '@tenon/core/support';
import { syntaxError } from '../errors.js';
import { replaceEscapes } from './escapes.js';

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Reads the syntax of `java.util.Properties`. */
export function parseProperties(text: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const [number, line] of propertyLines(text.split('\n'))) {
    const keyEnd = endOfKey(line);
    const value = line.slice(keyEnd).replace(/^[ \t\f]*[=:]?[ \t\f]*/, '');
    values.set(decodeEscapes(line.slice(0, keyEnd), number), decodeEscapes(value, number));
  }
  return values;
}

function endOfKey(line: string): number {
  let index = 0;
  while (index < line.length && !'=: \t\f'.includes(line.charAt(index))) index += line[index] === '\\' ? 2 : 1;
  return index;
}

function decodeEscapes(text: string, line: number): string {
  return replaceEscapes(text, (escaped) => {
    if (escaped === 'u') throw syntaxError(line, 'has a \\u without four hex digits. For a backslash, write \\\\.');
    if (escaped.length > 1) return String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    return ESCAPES[escaped] ?? escaped;
  });
}
