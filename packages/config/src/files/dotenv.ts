import { syntaxError } from '../errors.js';
import { replaceEscapes } from './escapes.js';

const ASSIGNMENT = /^\s*(?:export\s+)?([^\s=#]+)\s*=(.*)$/s;
const NOTHING = /^\s*(#|$)/;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', '"': '"' };

/** Reads a `.env` file. Node's own parser will not do: it cuts `k9#zz` short, and skips a bad line in silence. */
export function parseDotenv(text: string): Map<string, string> {
  const values = new Map<string, string>();
  const lines = text.split('\n');
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    if (NOTHING.test(line)) continue;
    const [, name, rest = ''] = ASSIGNMENT.exec(line) ?? [];
    if (!name) throw syntaxError(index + 1, 'is not of the form NAME=value. Correct it, or start it with #.');
    if (/^\s*["'`]/.test(rest)) {
      const { value, last } = readQuoted(rest.trimStart(), lines, index);
      values.set(name, value);
      index = last;
    } else {
      values.set(name, rest.replace(/\s#.*/s, '').trim());
    }
  }
  return values;
}

/** Reads the value that opens on line `first`, and gives the index of the line on which it closes. */
function readQuoted(opening: string, lines: readonly string[], first: number): { value: string; last: number } {
  const quote = opening.charAt(0);
  const parts: string[] = [];
  for (let last = first; last < lines.length; last++) {
    const line = last === first ? opening.slice(1) : (lines[last] ?? '');
    const end = closingQuoteIn(line, quote);
    if (end < 0) {
      parts.push(line);
      continue;
    }
    if (!/^\s*$|^\s+#/.test(line.slice(end + 1))) {
      throw syntaxError(last + 1, 'has text after the closing quote. Put the whole value in one pair of quotes.');
    }
    const value = [...parts, line.slice(0, end)].join('\n');
    return { value: quote === '"' ? replaceEscapes(value, (next) => ESCAPES[next] ?? `\\${next}`) : value, last };
  }
  throw syntaxError(first + 1, 'opens a quote that is never closed. Close it.');
}

function closingQuoteIn(line: string, quote: string): number {
  for (let index = 0; index < line.length; index++) {
    if (line[index] === quote) return index;
    if (line[index] === '\\' && quote === '"') index++;
  }
  return -1;
}
