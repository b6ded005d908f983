import { TenonError } from '@tenon/core';
import { ConfigError } from './errors.js';
import type { SecretHandler } from './secret-handlers.js';
import { maskPasswords } from './secrets.js';

const MAX_DEPTH = 32;
const MAX_REFERENCES = 10_000;
const MAX_CHARACTERS = 2 ** 20;
const UNCLOSED = 'It has, or refers to, a "${" without a "}". Close it, or write "$${" for plain text.';

type Reference = { readonly name: Part[]; fallback: Part[] | undefined };
type Sealed = { readonly handler: string; readonly text: string };
type Part = string | Reference | Sealed;
type Refuse = (reason: string) => never;

/** The whole value, or else the first key that it needs and that no source has. */
export type Expansion =
  | { readonly value: string; readonly unresolved?: undefined }
  | { readonly value?: undefined; readonly unresolved: string };

export interface Scope {
  /** The value of another key, as written. */
  rawOf(key: string): string | undefined;
  /** Whether a secret was read so far. If so, a key's name that was put together may hold it. */
  sawSecret(): boolean;
  /** Asking for a handler makes the value a secret. */
  handlerOf(name: string): SecretHandler | undefined;
}

/** @throws {ConfigError} `TENON_CONFIG_EXPRESSION` for a cycle, an unclosed `${`, or a limit that is passed. */
export function expand(key: string, raw: string, scope: Scope): Expansion {
  const path = [{ key, label: key }];
  let references = 0;
  let characters = 0;

  const refuse: Refuse = (reason) => {
    throw new ConfigError('TENON_CONFIG_EXPRESSION', key, reason);
  };

  function evaluate(parts: readonly Part[]): Expansion {
    let value = '';
    for (const part of parts) {
      const piece =
        typeof part === 'string'
          ? { value: part }
          : 'handler' in part
            ? unseal(part)
            : follow(part.name, part.fallback);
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
      value = handler(text, (other) => follow([other], undefined).value || undefined);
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

  function follow(nameParts: readonly Part[], fallback: readonly Part[] | undefined): Expansion {
    if (++references > MAX_REFERENCES) refuse(`It follows more than ${MAX_REFERENCES} references. Use fewer.`);
    const name = evaluate(nameParts);
    if (name.value === undefined) return name;
    const isComposed = nameParts.some((part) => typeof part !== 'string');
    const label = isComposed && scope.sawSecret() ? '(secret)' : maskPasswords(name.value);
    const text = scope.rawOf(name.value);
    if (text === undefined) return fallback ? evaluate(fallback) : { unresolved: label };

    if (path.some((step) => step.key === name.value)) {
      refuse(`Its references form a cycle: ${[...path.map((step) => step.label), label].join(' -> ')}. Break it.`);
    }
    if (path.length + 1 >= MAX_DEPTH) refuse(`Its references are ${MAX_DEPTH} keys deep. Shorten the chain.`);
    // All output comes from text that was pulled in, so this bounds the work and the result alike.
    count(text);
    path.push({ key: name.value, label });
    const result = evaluate(parseParts(text, refuse));
    path.pop();
    return result;
  }

  if (raw.length > MAX_CHARACTERS)
    refuse(`It has an expression, and more than ${MAX_CHARACTERS} characters. Split it.`);
  return evaluate(parseParts(raw, refuse));
}

// Three colons are no handler: they start a fallback such as the address ::1.
const SEALED = /^\$\{([\w.-]+)::(?!:)([^}]*)\}$/;
const DELIMITER = /([\\$]\$\{|\$\{(?:[\w.-]+::(?!:)[^}]*\}?)?|[:}])/;

function parseParts(text: string, refuse: Refuse): Part[] {
  const top: Part[] = [];
  const open: Reference[] = [];
  for (const piece of text.split(DELIMITER)) {
    const inner = open.at(-1);
    const parts = inner ? (inner.fallback ?? inner.name) : top;
    if (piece === '${') {
      const reference = { name: [], fallback: undefined };
      parts.push(reference);
      if (open.push(reference) >= MAX_DEPTH) refuse(`Its expressions are nested ${MAX_DEPTH} deep. Flatten them.`);
    } else if (piece.startsWith('${')) {
      const [, handler = refuse(UNCLOSED), sealed = ''] = SEALED.exec(piece) ?? [];
      if (sealed.includes('${')) refuse(`The text for the secret handler "${handler}" cannot hold an expression.`);
      parts.push({ handler, text: sealed });
    } else if (inner && piece === '}') open.pop();
    else if (inner && piece === ':' && !inner.fallback) inner.fallback = [];
    else parts.push(piece === '\\${' || piece === '$${' ? '${' : piece);
  }
  if (open.length > 0) refuse(UNCLOSED);
  return top;
}
