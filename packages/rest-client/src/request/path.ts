import type { Encoding, Endpoint } from '@tenon/core';
import { badArgument, operationOf } from '../errors.js';
import type { TextValues } from '../types.js';
import { encodingIn, escapeFor, fieldsOf } from './encoding.js';
import { encode, type ToText } from './text.js';

type PathWriter = (params: TextValues | undefined, toText: ToText) => string;

export function pathWriter(endpoint: Endpoint): PathWriter {
  const parts = endpoint.parts.map((part) =>
    typeof part === 'string'
      ? // Escapes that the template already has are kept.
        part.replace(/[^\w!$%&'()*+,./:;=@~-]+/g, encodeURIComponent)
      : {
          name: part.name,
          what: `${operationOf(endpoint)}: {${part.name}}`,
          encoding: encodingIn(endpoint.encoding?.params, part.name),
        },
  );
  return (params, toText) => {
    let path = '';
    for (const part of parts) {
      path += typeof part === 'string' ? part : segmentOf(params?.[part.name], part.what, toText, part.encoding);
    }
    return path;
  };
}

function segmentOf(value: unknown, what: string, toText: ToText, encoding: Encoding | undefined): string {
  const text = encoding
    ? fieldsOf('', value, { ...encoding, explode: false }, what, toText, escapeFor(encoding))[0]?.[1].replace(
        /[/?]/g,
        encodeURIComponent,
      )
    : value !== undefined && value !== null && encode(toText(value, what), what);
  // Escaping does not help: URL parsers take %2E for a dot.
  if (text && !/^(\.|%2e){1,2}$/i.test(text)) return text;
  throw badArgument(`${what} needs a value in "params" that is not empty, "." or "..".`);
}
