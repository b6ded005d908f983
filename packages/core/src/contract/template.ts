import { TenonError } from '../errors.js';

/** Literal text, or a variable written `{name}` or `{name: pattern}`. */
export type TemplatePart =
  | string
  | {
      /** The name of the variable. */
      readonly name: string;
      /** The regular expression that its value must match. Without one, it takes one segment. */
      readonly pattern: string | undefined;
    };

/** The names of a template's variables. */
export type PathVariables<Path extends string> = Path extends `${string}{${infer Variable}}${infer Rest}`
  ?
      | (Variable extends `${infer Name}:${string}` ? Name : Variable extends `${number}${string}` ? never : Variable)
      | PathVariables<Rest>
  : never;

/** Joins paths by single slashes, whatever slashes each was written with. */
export function joinPaths(...paths: readonly string[]): string {
  return `/${paths.flatMap((path) => path.replace(/^\/+|(?<!\/)\/+$/g, '') || []).join('/')}`;
}

/** Node takes no request whose URL is longer. */
const MAX_LENGTH = 16_384;

/**
 * Splits a path template such as `/books/{id}` into literal text and variables.
 * @throws {TenonError} `TENON_BAD_TEMPLATE` for stray braces, a bad name, or a name that is used twice.
 */
export function parseTemplate(template: string): TemplatePart[] {
  const refuse = (reason: string): never => {
    throw new TenonError('TENON_BAD_TEMPLATE', `The path "${template.slice(0, 200)}" ${reason}.`);
  };
  if (template.length > MAX_LENGTH) refuse(`has more than ${MAX_LENGTH} characters`);
  if (/\p{Cs}/u.test(template)) refuse('has half of a surrogate pair, which no URL can hold');
  const parts: TemplatePart[] = [];
  const names = new Set<string>();
  let start = 0;
  let depth = 0;
  for (let index = 0; index < template.length; index++) {
    const character = template[index];
    if (character === '\\' && depth > 0) index++;
    else if (character === '{' && depth++ === 0) {
      parts.push(template.slice(start, index));
      start = index + 1;
    } else if (character === '}' && --depth <= 0) {
      if (depth < 0) refuse('has a "}" without a "{"');
      const [, name, pattern] = /^\s*(\w[\w.-]*)\s*(?::(.+))?$/s.exec(template.slice(start, index)) ?? [];
      if (!name) return refuse('has a variable that is neither {name} nor {name: pattern}');
      if (names.has(name)) refuse(`uses {${name}} twice`);
      names.add(name);
      parts.push({ name, pattern: pattern?.trim() || undefined });
      start = index + 1;
    }
  }
  if (depth > 0) refuse('has a "{" without a "}"');
  return [...parts, template.slice(start)].filter((part) => part !== '');
}
