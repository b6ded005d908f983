import { isDeeperThan } from '@tenon/core/support';
import type { Exchange } from '../exchange.js';
import { decodeText, requireCharset } from '../media/charsets.js';
import { andThen, type Pending } from '../steps.js';
import { readBytes, takeArrivedBytes } from './body-bytes.js';
import type { HandlerInput } from './input.js';
import { UnreadableInputError, type Violation } from './validation.js';

/** Validators recurse, so depth is refused before they see it. */
export function requireShallow(value: unknown, maxDepth: number, part: Violation['in'] = 'body'): void {
  if (isDeeperThan(maxDepth, value)) {
    throw new UnreadableInputError(part, `The JSON is nested deeper than ${maxDepth} levels.`);
  }
}

/** Gives `undefined` for text that is not JSON. */
export function parseJson(text: string, maxDepth: number, part?: Violation['in']): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  // Each level takes two characters.
  if (text.length > 2 * maxDepth) requireShallow(value, maxDepth, part);
  return value;
}

export function readJson(exchange: Exchange, maxSize: number): Pending {
  const charset = requireCharset(exchange.request.headers['content-type']);
  return andThen(takeArrivedBytes(exchange, maxSize) ?? readBytes(exchange, maxSize), (bytes): undefined => {
    if (bytes.length === 0) return;
    exchange.jsonLength = bytes.length;
    const value = parseJson(decodeText(bytes, charset), exchange.settings.maxDepth);
    if (value !== undefined) (exchange.input as HandlerInput).body = value;
    else exchange.violations.push({ in: 'body', pointer: '', detail: 'The body is not well-formed JSON.' });
  });
}
