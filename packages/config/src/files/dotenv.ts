import { syntaxError } from '../errors.js';
import type { Template } from '../expression-syntax.js';
import type { Document, Reading } from './document.js';
import { doubtsAbout } from './dotenv-doubts.js';
import { replaceEscapes } from './escapes.js';

/** Compose and dotenv also take `NAME: value`. */
const ASSIGNMENT = /^\s*(?:export\s+)?(?:([^\s=#]+)\s*=|([\w.-]+):(?=\s|$))(.*)$/s;
/** A name alone passes a variable on, and the environment is a source already. */
const BARE_NAME = /^\s*(export\s+\w+|[A-Z][A-Z\d_]*)\s*$/;
const MAX_REVIEWED = 10_000;
const NOTHING = /^\s*(#|$)/;
const AFTER_QUOTE = /^\s*$|^\s+#/;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', '"': '"' };

interface Assignment {
  /** The quote around it, or nothing. */
  readonly quote: string;
  /** Before its escapes are decoded. */
  readonly written: string;
  /** The index of the line on which it ends. */
  readonly last: number;
}

/** Reads a `.env` file. Node's own parser will not do: it cuts `k9#zz` short, and skips a bad line in silence. */
export function parseDotenv(text: string, { variables, doubt }: Reading): Document[] {
  const values = new Map<string, string>();
  const templates = new Map<string, Template>();
  const isVariable = (name: string): boolean => values.has(name) || variables.has(name);
  const withDoubts: [line: number, assignment: Assignment][] = [];
  const lines = text.split('\n');
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    if (NOTHING.test(line) || BARE_NAME.test(line)) continue;
    const [, beforeEquals, name = beforeEquals, rest = ''] = ASSIGNMENT.exec(line) ?? [];
    if (!name) throw syntaxError(index + 1, 'is not of the form NAME=value. Correct it, or start it with #.');
    const assignment = /^\s*["'`]/.test(rest)
      ? readQuoted(rest.trimStart(), lines, index)
      : { quote: '', written: rest.replace(/\s#.*/s, '').trim(), last: index };
    const { quote, written } = assignment;
    const raw = quote === '"' ? replaceEscapes(written, (next) => ESCAPES[next] ?? `\\${next}`) : written;
    const before = raw.includes(name) ? values.get(name) : undefined;
    const earlier = before === undefined ? undefined : (templates.get(name) ?? { raw: before });
    if (raw.includes('$'))
      templates.set(name, { raw, shell: { name, earlier, isSingleQuoted: quote === "'", isVariable } });
    else templates.delete(name);
    values.set(name, raw);
    if (withDoubts.length < MAX_REVIEWED && /[$\\]/.test(written)) withDoubts.push([index + 1, assignment]);
    index = assignment.last;
  }
  for (const [line, { quote, written }] of withDoubts) {
    for (const message of doubtsAbout(written, quote, isVariable)) doubt(line, message);
  }
  return [{ line: 1, values, templates }];
}

/** Reads the value that opens on line `first`. */
function readQuoted(opening: string, lines: readonly string[], first: number): Assignment {
  const quote = opening.charAt(0);
  const parts: string[] = [];
  for (let last = first; last < lines.length; last++) {
    const line = withoutEscapedQuotes(last === first ? opening.slice(1) : (lines[last] ?? ''), quote);
    if (line.end < 0) {
      parts.push(line.text);
      continue;
    }
    if (!AFTER_QUOTE.test(line.text.slice(line.end + 1))) {
      throw syntaxError(last + 1, 'has text after the closing quote. Put the whole value in one pair of quotes.');
    }
    return { quote, written: [...parts, line.text.slice(0, line.end)].join('\n'), last };
  }
  throw syntaxError(first + 1, 'opens a quote that is never closed. Close it.');
}

/** To Compose, `\'` is a quote within single quotes. It still closes a value such as `'C:\'`, where nothing follows. */
function withoutEscapedQuotes(line: string, quote: string): { text: string; end: number } {
  const end = closingQuoteIn(line, quote);
  if (quote !== "'" || line[end - 1] !== '\\' || AFTER_QUOTE.test(line.slice(end + 1))) return { text: line, end };
  const real = line.search(/(?<!\\)'/);
  const inside = replaceEscapes(real < 0 ? line : line.slice(0, real), (next) => (next === "'" ? next : `\\${next}`));
  return real < 0 ? { text: inside, end: -1 } : { text: inside + line.slice(real), end: inside.length };
}

function closingQuoteIn(line: string, quote: string): number {
  for (let index = 0; index < line.length; index++) {
    if (line[index] === quote) return index;
    if (line[index] === '\\' && quote === '"') index++;
  }
  return -1;
}
