import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { TenonError } from '@tenon/core';
import { z } from 'zod';

/** Its name is that of a row in the package's table of limits. After a semicolon may follow how it is tried. */
export interface Case {
  /** Offers input of this size, and throws if it is refused. */
  offer(size: number): unknown;
  /** Not needed if `far` is `null`. */
  readonly refusal?: RegExp;
  /** A size far past the limit. With `null`, the input is only tried at the limit, for what it costs there. */
  readonly far: number | null;
  /** Input at the limit needs a larger heap, so only the refusals are tried. */
  readonly exceedsHeap?: boolean;
}

export const GIB = 2 ** 30;

export const times = (count: number, item: (index: number) => string, separator = '') =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

export const nest = (depth: number, open: string, middle: string, close: string) =>
  open.repeat(depth) + middle + close.repeat(depth);

/** `size` bytes in all, of which no more than a chunk is ever in memory. */
export function padded(size: number, prefix = '', suffix = '', filler = ' '): Readable {
  const chunk = Buffer.from(filler.repeat(2 ** 14), 'latin1');
  function* chunks() {
    yield Buffer.from(prefix);
    for (let left = size - prefix.length - suffix.length; left > 0; left -= chunk.length) yield chunk.subarray(0, left);
    yield Buffer.from(suffix);
  }
  return Readable.from(chunks(), { objectMode: false });
}

/** Unpacks to `size` spaces. Members of gzip may follow each other, so one is packed and then repeated. */
export function gzipped(size: number): Buffer {
  const member = 2 ** 21;
  const whole = Array(Math.floor(size / member)).fill(gzipSync(Buffer.alloc(member, ' ')));
  return Buffer.concat([...whole, gzipSync(Buffer.alloc(size % member, ' '))]);
}

/** A chunked HTTP body of `size` spaces, each in a chunk of its own. */
export const byteByByte = (size: number) => padded(size * 6 + 5, '', '0\r\n\r\n', '1\r\n \r\n');

/** Makes `count` calls within one turn of the event loop, runs `release`, and rejects as the first that failed. */
export async function flood(count: number, call: () => Promise<unknown>, release = () => {}): Promise<void> {
  const { promise: settled, resolve } = deferred();
  let [open, refusal]: [number, unknown] = [count, undefined];
  const end = () => --open === 0 && resolve();
  const fail = (error: unknown) => {
    refusal ??= error;
    end();
  };
  for (let made = 0; made < count; made++) {
    try {
      call().then(end, fail);
    } catch (error) {
      fail(error);
    }
    // Lets the refusals be handled, which would fill the heap themselves.
    if (made % 1000 === 0) await null;
  }
  release();
  await settled;
  if (refusal) throw refusal;
}

export function deferred() {
  let resolve!: () => void;
  const promise = new Promise<void>((done) => {
    resolve = done;
  });
  return { promise, resolve };
}

/** For a limit past which input is dropped or cut, and not refused. */
export function requireWhole(kept: number, offered: number) {
  if (kept !== offered) throw new TenonError('SEEN', `${kept} are kept`);
}

/** Each `{}` has ten faults. */
export const Records = z.array(
  z.object(Object.fromEntries(Array.from({ length: 10 }, (_, n) => [`f${n}`, z.string()]))),
);

export const listOf = (count: number, item: string) => `[${`${item},`.repeat(count - 1)}${item}]`;

/** For input within a limit that its schema refuses. */
export async function requireFailure(work: Promise<unknown>, message: RegExp) {
  const outcome = await work.then(() => 'no failure', String);
  if (!message.test(outcome)) throw new Error(outcome);
}
