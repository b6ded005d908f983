import { currentContext } from '@tenon/core';
import type { ReadonlyHeaders } from '../declarations.js';
import type { HeaderRules, Propagate } from './declared-headers.js';
import { addHeader, copyOf } from './headers.js';

/** Lets the rules see the request being served. */
export function withInbound({ factory, ...rules }: HeaderRules, propagated: readonly string[]): HeaderRules {
  return {
    ...rules,
    factory: factory && ((_none, outgoing) => factory(frozen(currentContext().headers ?? {}), frozen(outgoing))),
    propagate: propagated.length > 0 ? propagator(propagated) : undefined,
  };
}

function propagator(names: readonly string[]): Propagate {
  return (headers, what, toText) => {
    const inbound = Object.entries(currentContext().headers ?? {});
    const copied = inbound.filter(([name]) => names.includes(name) && !Object.hasOwn(headers, name));
    for (const [name, value] of copied) addHeader(headers, name, value, what, toText);
    return copied.map(([name]) => name);
  };
}

function frozen(headers: ReadonlyHeaders): ReadonlyHeaders {
  const copy = copyOf(headers);
  for (const value of Object.values(copy)) Object.freeze(value);
  return Object.freeze(copy);
}
