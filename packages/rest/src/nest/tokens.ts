import { type Key, TenonError } from '@tenon/core';

/** What Nest injects the Tenon app by, once it has started. */
export const TenonApp: unique symbol = Symbol('TenonApp');

const symbols = new WeakMap<Key, symbol>();

/**
 * What Nest injects a token of Tenon's by. List the token in `TenonModule.forRoot({ tokens })`.
 *
 * @example
 * constructor(@Inject(nestToken(Meter)) private meter: Meter) {}
 */
export function nestToken(key: Key): symbol {
  if (typeof key?.name !== 'string') {
    const fix = 'If it is undefined, look for a circular import.';
    const message = `nestToken() and "tokens" take a token or class of Tenon's, but got ${String(key)}. ${fix}`;
    throw new TenonError('TENON_REST_BAD_HOST', message);
  }
  // Nest prints the description when it finds no provider.
  const symbol = symbols.get(key) ?? Symbol(`${key.name}, from TenonModule.forRoot({ tokens })`);
  symbols.set(key, symbol);
  return symbol;
}
