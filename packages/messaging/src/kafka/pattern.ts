import { refuseValue } from '../errors.js';

/** Java writes `\p{Digit}` and POSIX `[:digit:]`. A topic's name is ASCII. */
const CLASSES: Readonly<Record<string, string>> = {
  lower: 'a-z',
  upper: 'A-Z',
  alpha: 'a-zA-Z',
  digit: '0-9',
  alnum: 'a-zA-Z0-9',
  xdigit: '0-9a-fA-F',
  punct: '._\\-',
  ll: 'a-z',
  lu: 'A-Z',
  l: 'a-zA-Z',
  nd: '0-9',
  n: '0-9',
};
const TOKEN = /\\Q(.*?)(?:\\E|$)|\\p\{(\w+)\}|\[:(\w+):\]|\\.|./gs;
const ANCHORS: Readonly<Record<string, string>> = { '\\A': '^', '\\z': '$', '\\Z': '$' };

/** Reads a pattern as Java does, where JavaScript would take its signs for plain letters. It must match a whole name. */
export function patternOf(text: string): RegExp {
  const ignoresCase = text.startsWith('(?i)');
  let isInClass = false;
  const source = text
    .slice(ignoresCase ? 4 : 0)
    .replace(TOKEN, (token, quoted?: string, java?: string, posix?: string) => {
      if (quoted !== undefined) return quoted.replace(/\W/g, '\\$&');
      const members = CLASSES[(java ?? posix ?? '').toLowerCase()];
      if (members) return isInClass ? members : `[${members}]`;
      if (token === '[' || token === ']') isInClass = token === '[';
      return ANCHORS[token] ?? token;
    });
  try {
    return new RegExp(`^(${new RegExp(source).source})$`, ignoresCase ? 'i' : '');
  } catch {
    return refuseValue('With pattern=true it must be a regular expression.');
  }
}

/** Kafka's own topics begin with two underscores. */
export const topicsMatching = (pattern: RegExp, topics: readonly string[]): string[] =>
  topics.filter((topic) => pattern.test(topic) && !topic.startsWith('__')).sort();
