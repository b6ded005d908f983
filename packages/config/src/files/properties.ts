import { syntaxError } from '../errors.js';
import { replaceEscapes } from './escapes.js';

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Reads the syntax of `java.util.Properties`. */
export function parseProperties(text: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const [number, line] of logicalLines(text)) {
    const keyEnd = endOfKey(line);
    const value = line.slice(keyEnd).replace(/^[ \t\f]*[=:]?[ \t\f]*/, '');
    values.set(decodeEscapes(line.slice(0, keyEnd), number), decodeEscapes(value, number));
  }
  return values;
}

/** Each entry with its continuations joined, and the number of the line on which it starts. */
function* logicalLines(text: string): Generator<[number, string]> {
  let entry = '';
  let start = 0;
  for (const [index, natural] of text.split('\n').entries()) {
    const line = natural.replace(/^[ \t\f]+/, '');
    if (entry === '') {
      if (line === '' || line.startsWith('#') || line.startsWith('!')) continue;
      start = index + 1;
    }
    if (continues(line)) {
      entry += line.slice(0, -1);
    } else {
      yield [start, entry + line];
      entry = '';
    }
  }
  // For a lone backslash at the very end, Java makes an entry without key or value. Here it defines nothing.
  if (entry !== '') yield [start, entry];
}

function continues(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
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
