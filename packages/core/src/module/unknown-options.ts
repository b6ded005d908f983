import { messageOf } from '../errors.js';
import { requireKnownHooks } from '../options.js';
import type { Token } from './module.js';

/** What `requireKnownHooks` would throw, for options that are only warned of. */
export function unknownOptionsIn(options: object, known: readonly string[]): string | undefined {
  try {
    requireKnownHooks(options, known, (message) => new Error(message));
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** A token is made before any app, so an app says what is wrong with it when it first meets it. */
export function faultOfToken({ name, ...options }: Token<unknown>): string | undefined {
  const fault = unknownOptionsIn(options, ['create', 'check', 'close', 'renew']);
  return fault && `The token ${name} is faulty: ${fault}`;
}
