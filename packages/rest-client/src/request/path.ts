import type { Endpoint } from '@tenon/core';
import { badArgument, operationOf } from '../errors.js';
import type { TextValues } from '../types.js';
import { encode, type ToText } from './text.js';

type PathWriter = (params: TextValues | undefined, toText: ToText) => string;

export function pathWriter(endpoint: Endpoint): PathWriter {
  const parts = endpoint.parts.map((part) =>
    typeof part === 'string'
      ? // Escapes that the template already has are kept.
        part.replace(/[^\w!$%&'()*+,./:;=@~-]+/g, encodeURIComponent)
      : { name: part.name, what: `${operationOf(endpoint)}: {${part.name}}` },
  );
  return (params, toText) => {
    let path = '';
    for (const part of parts) {
      path += typeof part === 'string' ? part : segmentOf(params?.[part.name], part.what, toText);
    }
    return path;
  };
}

function segmentOf(value: unknown, what: string, toText: ToText): string {
  const text = value === undefined || value === null ? '' : toText(value, what);
  // Escaping does not help: URL parsers take %2E for a dot.
  if (text === '' || text === '.' || text === '..') {
    throw badArgument(`${what} needs a value in "params" that is not empty, "." or "..".`);
  }
  return encode(text, what);
}
