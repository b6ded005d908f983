import { type Class, type Endpoint, TenonError } from '@tenon/core';
import { closestTo, rangeOf } from '../media/media-types.js';
import { type Awaitable, byPriority } from '../steps.js';

export type Payload = string | Uint8Array | Blob | AsyncIterable<string | Uint8Array>;

/** Writes results of one class as one media type. `bodyWriter` makes one. */
export interface BodyWriter<T = unknown> {
  /** The class of the results. The writer for the nearest class wins. */
  readonly type: Class<T>;
  /** A media type, or a range such as `text/*`. For the same class, the most specific one wins. */
  readonly mediaType: string;
  /** For the same class and type, the lowest number wins. The default is `Priorities.user`. */
  readonly priority?: number | undefined;
  /** `response.type` is the whole `Content-Type`. Text is encoded afterwards, in the charset that it names. */
  write(value: T, response: { readonly type: string; readonly endpoint: Endpoint | undefined }): Awaitable<Payload>;
}

/**
 * Says how instances of a class are written as a media type, or as a range such as `text/*`. `Object` takes any value.
 *
 * @example
 * bodyWriter(Array<Book>, 'text/csv', (books) => books.map(({ id, title }) => `${id},${title}\n`).join(''));
 */
export function bodyWriter<T>(
  type: Class<T>,
  mediaType: string,
  write: BodyWriter<T>['write'],
  priority?: number,
): BodyWriter<T> {
  return { type, mediaType, write, priority };
}

export type WriterFinder = (value: unknown, essence: string) => BodyWriter | undefined;

export function compileWriters(writers: readonly BodyWriter[]): WriterFinder | undefined {
  if (writers.length === 0) return undefined;
  const byPrototype = new Map<object, { range: string; writer: BodyWriter }[]>();
  for (const writer of byPriority(writers)) {
    const range = rangeOf(String(writer?.mediaType));
    if (!range || typeof writer.type !== 'function' || typeof writer.write !== 'function') {
      const message = 'A writer needs a class, a media type and a function: bodyWriter(type, mediaType, write).';
      throw new TenonError('TENON_REST_BAD_PROVIDER', message);
    }
    byPrototype.set(writer.type.prototype, [...(byPrototype.get(writer.type.prototype) ?? []), { range, writer }]);
  }
  return (value, essence) => {
    const nearest = Object.getPrototypeOf(Object(value)) ?? Object.prototype;
    for (let prototype = nearest; prototype; prototype = Object.getPrototypeOf(prototype)) {
      const found = closestTo(essence, byPrototype.get(prototype) ?? []);
      if (found) return found.writer;
    }
    return undefined;
  };
}
