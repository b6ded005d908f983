import { TenonError } from '@tenon/core';
import { ConfigError } from './errors.js';
import {
  MAX_DEPTH,
  type Part,
  parseParts,
  type Reference,
  type Refuse,
  type Sealed,
  type Template,
} from './expression-syntax.js';
import type { SecretHandler } from './secret-handlers.js';
import { maskPasswords } from './secrets.js';

const MAX_REFERENCES = 10_000;
const MAX_CHARACTERS = 2 ** 20;

/** The whole value, or else the first key that it needs and that no source has. */
export type Expansion =
  | { readonly value: string; readonly unresolved?: undefined }
  | { readonly value?: undefined; readonly unresolved: string };

export interface Scope {
  /** The value of another key, as written. With `beneath`, the first that this line of a `.env` file shadows. */
  templateOf(key: string, beneath?: Template['shell']): Template | undefined;
  /** What a name such as `random.uuid` stands for in the value of `owner`. */
  randomOf(name: string, owner: string): string | undefined;
  /** Whether a secret was read so far. If so, a key's name that was put together may hold it. */
  sawSecret(): boolean;
  /** Asking for a handler makes the value a secret. */
  handlerOf(name: string): SecretHandler | undefined;
}

interface Step {
  readonly key: string;
  /** What an error may call the key. */
  readonly label: string;
  readonly template: Template;
}

/** @throws {ConfigError} `TENON_CONFIG_EXPRESSION` for a cycle, an unclosed `${`, or a limit that is passed. */
export function expand(key: string, template: Template, scope: Scope): Expansion {
  const path: Step[] = [];
  let references = 0;
  let characters = 0;

  const refuse: Refuse = (reason) => {
    throw new ConfigError('TENON_CONFIG_EXPRESSION', key, reason);
  };

  function evaluate(parts: readonly Part[]): Expansion {
    let value = '';
    for (const part of parts) {
      const piece = typeof part === 'string' ? { value: part } : 'handler' in part ? unseal(part) : follow(part);
      if (piece.value === undefined) return piece;
      value += piece.value;
    }
    return { value };
  }

  function count(text: string): void {
    characters += text.length;
    if (characters > MAX_CHARACTERS) refuse(`It pulls in more than ${MAX_CHARACTERS} characters. Refer to less.`);
  }

  function unseal({ handler: name, text }: Sealed): Expansion {
    const handler =
      scope.handlerOf(name) ??
      refuse(`It names the secret handler "${name}", which is not in "secretHandlers". Add it.`);
    let value: unknown;
    try {
      value = handler(text, (other) => follow({ name: [other], fallback: undefined }).value || undefined);
    } catch (error) {
      if (error instanceof ConfigError) throw error;
      // Other people's errors tend to quote their input.
      const detail = error instanceof TenonError ? error.message : 'Its error is withheld, since it may hold a secret.';
      refuse(`The secret handler "${name}" failed. ${detail}`);
    }
    if (value instanceof Promise) value.catch(() => {});
    if (typeof value !== 'string') refuse(`The secret handler "${name}" must give text, and at once.`);
    count(value);
    return { value };
  }

  function follow(reference: Reference): Expansion {
    if (++references > MAX_REFERENCES) refuse(`It follows more than ${MAX_REFERENCES} references. Use fewer.`);
    const { fallback, operator } = reference;
    const name = evaluate(reference.name);
    if (name.value === undefined) return name;
    const isComposed = reference.name.some((part) => typeof part !== 'string');
    const label = isComposed && scope.sawSecret() ? '(secret)' : maskPasswords(name.value);
    // A key such as DB-HOST wins over reading the same text as a name and its default.
    const isPlainDash = operator === '-' && fallback?.length === 1 && typeof fallback[0] === 'string';
    const found = (isPlainDash && pull(`${name.value}-${fallback[0]}`, label)) || pull(name.value, label);
    if (found?.unresolved !== undefined) return found;
    if (operator) return applyOperator(operator, found?.value, fallback ?? [], label);
    if (found || fallback) return found ?? evaluate(fallback ?? []);
    const value = scope.randomOf(name.value, path.at(-1)?.key ?? key);
    return value === undefined ? { unresolved: label } : { value };
  }

  function applyOperator(operator: string, value: string | undefined, word: readonly Part[], label: string): Expansion {
    const isSet = value !== undefined && (value !== '' || !operator.startsWith(':'));
    if (operator.endsWith('+')) return isSet ? evaluate(word) : { value: '' };
    if (isSet) return { value };
    if (!operator.endsWith('?')) return evaluate(word);
    const note = maskPasswords(word.filter((part) => typeof part === 'string').join(''));
    return refuse(
      `It requires "${label}", which is ${value === '' ? 'empty' : 'not set'}${note && ` (${note})`}. Set it.`,
    );
  }

  /** The value of another key, if a source has it. */
  function pull(other: string, label: string): Expansion | undefined {
    const { shell } = (path.at(-1) as Step).template;
    // As in a shell, `PORT=${PORT:-80}` means what the name held before this line.
    const isOwn = shell?.name === other;
    const next = isOwn ? (shell.earlier ?? scope.templateOf(other, shell)) : scope.templateOf(other);
    if (!next) return undefined;
    if (!isOwn && path.some((step) => step.key === other)) {
      refuse(`Its references form a cycle: ${[...path.map((step) => step.label), label].join(' -> ')}. Break it.`);
    }
    if (path.length + 1 >= MAX_DEPTH) refuse(`Its references are ${MAX_DEPTH} keys deep. Shorten the chain.`);
    // All output comes from text that was pulled in, so this bounds the work and the result alike.
    count(next.raw);
    return enter({ key: other, label, template: next });
  }

  function enter(step: Step): Expansion {
    const { raw, shell } = step.template;
    // Compose takes single quotes for plain text and dotenv-expand does not, so what is no expression is plain.
    const mayBePlain = shell?.isSingleQuoted === true;
    let parts: Part[] = [raw];
    try {
      parts = parseParts(step.template, refuse);
    } catch (error) {
      if (!mayBePlain) throw error;
    }
    path.push(step);
    const result = evaluate(parts);
    path.pop();
    return mayBePlain && result.value === undefined ? { value: raw } : result;
  }

  if (template.raw.length <= MAX_CHARACTERS) return enter({ key, label: key, template });
  if (!template.raw.includes('${')) return { value: template.raw };
  return refuse(`It has an expression, and more than ${MAX_CHARACTERS} characters. Split it.`);
}
