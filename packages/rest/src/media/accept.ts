import { parse } from 'content-type';
import { ANY_TYPE, closestTo, fitOf, rangeOf } from './media-types.js';

export interface AcceptRange {
  readonly range: string;
  readonly q: number;
}

const EVERYTHING: readonly AcceptRange[] = [{ range: ANY_TYPE, q: 1 }];

/** A `q` or `qs` parameter as a number, or `undefined` unless it is from 0 to 1. */
export function weightOf(text = '1'): number | undefined {
  return /^(\d+(\.\d*)?|\.\d+)$/.test(text) && Number(text) <= 1 ? Number(text) : undefined;
}

export function parseAccept(header: string | undefined): readonly AcceptRange[] {
  if (!header || header === ANY_TYPE) return EVERYTHING;
  const ranges: AcceptRange[] = [];
  for (let start = 0; start < header.length; ) {
    const { type, parameters, index } = parse(header, { comma: true, start });
    const range = rangeOf(type);
    const q = weightOf(parameters.q);
    if (range && q !== undefined) ranges.push({ range, q });
    start = index + 1;
  }
  return ranges.length > 0 ? ranges : EVERYTHING;
}

/** How much the client wants a type, and how exactly it said so. For a wildcard, it is the best that could come of it. */
export function wishFor(offered: string, ranges: readonly AcceptRange[]): { q: number; fit: number } {
  if (offered.endsWith('*')) {
    const overlapping = ranges.filter(({ range }) => fitOf(offered, range) > 0 || fitOf(range, offered) > 0);
    return { q: overlapping.reduce((best, { q }) => Math.max(best, q), 0), fit: 0 };
  }
  const closest = closestTo(offered, ranges);
  return closest ? { q: closest.q, fit: fitOf(closest.range, offered) } : { q: 0, fit: 0 };
}
