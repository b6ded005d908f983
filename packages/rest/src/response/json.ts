import { randomUUID } from 'node:crypto';
import type { Logger } from '@tenon/core';
import { expandCollections } from '@tenon/core/support';
import { badResult } from './reply.js';

export type OnLoss = (kind: string, pointer: string) => void;

function stringify(value: unknown): string | undefined {
  try {
    return JSON.stringify(value);
  } catch (error) {
    // Tried second, since a replacer makes every value several times slower.
    if (!(error instanceof TypeError)) throw error;
    const mark = randomUUID();
    const marked = JSON.stringify(value, (_, inner) => (typeof inner === 'bigint' ? mark + inner : inner));
    return marked.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
  }
}

export function toJson(value: unknown, onLoss: OnLoss): string {
  let json = stringify(value);
  if (json?.includes('{}')) {
    // What an instance keeps in a collection may be private, such as a cache, and must not begin to go out unasked.
    const expanded = expandCollections(value, { onLoss, sparesInstances: true });
    if (expanded !== value) json = stringify(expanded);
  }
  if (json === undefined) throw badResult('The result has no JSON form. Return JSON data, a string or bytes.');
  return json;
}

/** Warns once for each endpoint. */
export function lossReporter(logger: Logger): (endpoint: string | undefined) => OnLoss {
  const warned = new Set<string | undefined>();
  return (endpoint) => (kind, at) => {
    if (warned.has(endpoint)) return;
    warned.add(endpoint);
    const fix = 'Return a list or a plain object there, or give its class a toJSON()';
    logger.warn({ endpoint, at }, `A result holds a ${kind} that is sent as {}, without its content. ${fix}`);
  };
}
