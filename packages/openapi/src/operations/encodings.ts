import type { Encoding } from '@tenon/core';
import { essenceOf } from './context.js';

type Style = Pick<Encoding, 'style' | 'explode' | 'allowReserved'>;

export const isJsonText = (encoding: Encoding): encoding is Encoding & { contentType: string } =>
  /^application\/json$|\+json$/.test(essenceOf(encoding.contentType ?? ''));

/** Beside a media type there is none: any of these members would make tools ignore that type. */
export function styleOf({ style, explode, allowReserved, contentType }: Encoding): Style {
  if (contentType) return {};
  // OpenAPI 3.1 defines `deepObject` only with `explode`.
  return { style, explode: style === 'deepObject' || explode, allowReserved };
}

/** The Encoding Object of a form's field. OpenAPI 3.1 has JSON for each item only as the default of objects. */
export function fieldEncodingOf(encoding: Encoding): Encoding | undefined {
  if (isJsonText(encoding) && encoding.explode) return undefined;
  return { ...styleOf(encoding), contentType: encoding.contentType };
}
