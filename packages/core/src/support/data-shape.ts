import { isPlainObject } from '../options.js';

/** Whether data has more than so many levels of objects and arrays. It goes no deeper itself, so any data is safe. */
export function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levels === 0) return true;
  for (const inner of Array.isArray(value) ? value : Object.values(value)) {
    if (isDeeperThan(levels - 1, inner)) return true;
  }
  return false;
}

/** Counts the items of arrays and the members of plain objects, at any depth. It stops counting once it knows. */
export function hasMoreValuesThan(most: number, data: unknown): boolean {
  const open: unknown[] = [];
  let count = 0;
  for (let next = data; next !== undefined; next = open.pop()) {
    const values = Array.isArray(next) ? next : isPlainObject(next) ? Object.values(next) : [];
    count += values.length;
    if (count > most) return true;
    for (const value of values) if (typeof value === 'object') open.push(value);
  }
  return false;
}
