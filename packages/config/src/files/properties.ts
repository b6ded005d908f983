import { propertyLines } from '@tenon/core/support';
import { syntaxError } from '../errors.js';
import { isConditionKey } from '../spring/condition.js';
import { withoutBrackets } from './brackets.js';
import type { Document, Reading } from './document.js';
import { replaceEscapes } from './escapes.js';

const NO_SEPARATOR =
  'A line does not separate documents, so the condition after it holds for the keys before it too. Write exactly #---, with no comment on the line above';
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Reads the syntax of `java.util.Properties`, with Spring's documents and its keys in brackets. */
export function parseProperties(text: string, { doubt }: Reading): Document[] {
  const lines = text.split('\n');
  const entries = function* (): Generator<{ number: number; key: string; value: string }> {
    for (const [number, line] of propertyLines(lines)) {
      const keyEnd = endOfKey(line);
      const value = line.slice(keyEnd).replace(/^[ \t\f]*[=:]?[ \t\f]*/, '');
      yield { number, key: decodeEscapes(line.slice(0, keyEnd), number), value: decodeEscapes(value, number) };
    }
  };
  // In any other file, such a line is an ornament.
  const isSpring = /^[ \t]*spring\./m.test(text);
  const start = (line: number) => ({ line, values: new Map<string, string>(), respelled: new Map<string, string>() });
  let document = start(1);
  const documents = [document];
  let previous = 0;
  let nearMiss: number | undefined;
  for (const { number, key, value } of entries()) {
    for (let index = previous; isSpring && index < number - 1; index++) {
      if (isSeparator(lines, index)) {
        document = start(index + 1);
        documents.push(document);
        nearMiss = undefined;
      } else if (document.values.size > 0 && /^\s*(?:[#!]\s*)?-{3,}\s*$/.test(lines[index] ?? '')) nearMiss = index + 1;
    }
    previous = number;
    if (key === '---') nearMiss = number;
    if (nearMiss && isConditionKey(key)) doubt(nearMiss, NO_SEPARATOR);
    // To Spring, `hosts[]=a,b` is a list.
    const listed = withoutBrackets(key.replace(/(?<=.)\[\]$/, ''));
    document.values.set(listed, value);
    if (listed !== key) document.respelled.set(key, listed);
  }
  return documents;
}

function isSeparator(lines: readonly string[], index: number): boolean {
  const [, sign] = /^([#!])---[ \t\f]*$/.exec(lines[index] ?? '') ?? [];
  const before = lines[index - 1]?.trimStart() ?? '';
  return sign !== undefined && !before.startsWith(sign) && (/^[#!]/.test(before) || !before.endsWith('\\'));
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
