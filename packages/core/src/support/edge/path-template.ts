import type { TemplatePart } from '../../contract/template.js';
import { TenonError } from '../../errors.js';

/** A path template, ready for matching. Its literal text is percent-encoded. */
export interface Template {
  /** The same for templates that differ only in the names of their variables. */
  readonly shape: string;
  /** The leading segments: literal text, or `undefined` for one with a variable. */
  readonly segments: readonly (string | undefined)[];
  /** Whether an expression, which may span slashes, follows `segments`. */
  readonly isOpenEnded: boolean;
  /** Compared from the left, the higher number wins. */
  readonly precedence: readonly number[];
  /** The variables' undecoded values, for a path that fits `segments`. */
  extract(path: string, segments: readonly string[]): string[] | undefined;
}

/** Prepares a parsed template for matching paths, and for ranking against other templates. */
export function compileTemplate(source: readonly TemplatePart[]): Template {
  const parts = withoutFinalSlash(source).map((part) => (typeof part === 'string' ? encodeLiteral(part) : part));
  const variables = parts.filter((part) => typeof part !== 'string');
  const expressions = variables.filter(({ pattern }) => pattern !== undefined).length;
  const isOpenEnded = expressions > 0;

  // Encoded text holds no braces, so they can stand for the variables.
  const outline = parts.map((part) => (typeof part === 'string' ? part : part.pattern ? '}' : '{')).join('');
  const all = outline === '/' ? [] : outline.slice(1).split('/');
  const leading = isOpenEnded
    ? all.slice(
        0,
        all.findIndex((segment) => segment.includes('}')),
      )
    : all;
  const literalFirst = [...outline].map((character) => Number(character !== '{' && character !== '}'));
  return {
    shape: JSON.stringify([outline, ...variables.map(({ pattern }) => pattern)]),
    segments: leading.map((segment) => (segment.includes('{') ? undefined : segment)),
    isOpenEnded,
    precedence: [outline.length - variables.length, variables.length, expressions, ...literalFirst],
    extract: isOpenEnded ? byExpression(parts) : bySegment(all),
  };
}

/** Matching tolerates that slash and its absence alike. */
function withoutFinalSlash(parts: readonly TemplatePart[]): readonly TemplatePart[] {
  const last = parts.at(-1);
  if (typeof last !== 'string' || !last.endsWith('/') || (last === '/' && parts.length === 1)) return parts;
  return [...parts.slice(0, -1), last.slice(0, -1)].filter((part) => part !== '');
}

function encodeLiteral(text: string): string {
  const name = /\/:(\w+)/.exec(text)?.[1];
  if (name) throw new TenonError('TENON_BAD_TEMPLATE', `The path has ":${name}", as Express would. Write {${name}}.`);
  return text.replace(/(%[\da-fA-F]{2})|[^\w.~!$&'()*+,;=:@/-]/gu, (character, escaped?: string) =>
    escaped ? escaped.toUpperCase() : encodeURIComponent(character),
  );
}

function bySegment(outlines: readonly string[]): Template['extract'] {
  const variable = outlines.flatMap((text, index) => (text.includes('{') ? { index, literals: text.split('{') } : []));
  return (_path, segments) => {
    const values: string[] = [];
    for (const { index, literals } of variable) {
      if (!takeBetween(literals, segments[index] as string, values)) return undefined;
    }
    return values;
  };
}

/** Adds the text between the literals to `values`. A regular expression could be made to backtrack here. */
function takeBetween(literals: readonly string[], segment: string, values: string[]): boolean {
  const first = literals[0] as string;
  if (!segment.startsWith(first)) return false;
  let start = first.length;
  for (let index = 1; index < literals.length; index++) {
    const literal = literals[index] as string;
    const isLast = index === literals.length - 1;
    const end = isLast ? segment.length - literal.length : segment.indexOf(literal, start + 1);
    if (end <= start || !segment.startsWith(literal, end)) return false;
    values.push(segment.slice(start, end));
    start = end + literal.length;
  }
  return true;
}

function byExpression(parts: readonly TemplatePart[]): Template['extract'] {
  const groups: string[] = [];
  const pieces = parts.map((part, index) => {
    if (typeof part === 'string') return escapeLiteral(part);
    groups.push(`tenon${index}`);
    if (part.pattern) expressionOf(part.pattern, `The pattern of {${part.name}} is not a regular expression.`);
    const group = `(?<tenon${index}>${part.pattern ?? '[^/]+?'})`;
    const gap = part.pattern ? undefined : gapToPlainVariable(parts.slice(index + 1, index + 3));
    // The next variable can take whatever this one leaves, so the first fit is final. A lookahead is never retried.
    return gap === undefined ? group : `(?=${group}${escapeLiteral(gap)})\\k<tenon${index}>`;
  });
  const expression = expressionOf(`^${pieces.join('')}$`, 'Its patterns repeat the name of a group, or lack one.');
  return (path) => {
    const found = ((path.endsWith('/') && expression.exec(path.slice(0, -1))) || expression.exec(path))?.groups;
    return found && groups.map((group) => found[group] as string);
  };
}

const escapeLiteral = (text: string): string => text.replace(/[$()*+.]/g, '\\$&');

/** The text up to the next variable, if that is in the same segment and has no pattern. */
function gapToPlainVariable([next, afterNext]: readonly TemplatePart[]): string | undefined {
  const [gap, variable] = typeof next === 'string' ? [next, afterNext] : ['', next];
  return typeof variable === 'object' && !variable.pattern && !gap.includes('/') ? gap : undefined;
}

function expressionOf(pattern: string, fault: string): RegExp {
  try {
    return new RegExp(pattern);
  } catch (cause) {
    throw new TenonError('TENON_BAD_TEMPLATE', fault, { cause });
  }
}
