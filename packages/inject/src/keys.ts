import type { Key } from '@tenon/core';
import { nameOf } from '@tenon/core/support';

export function isClass(value: unknown): value is new (...args: unknown[]) => object {
  return typeof value === 'function' && value.prototype !== undefined;
}

export function isKey(value: unknown): value is Key {
  if (typeof value !== 'object' || value === null) return isClass(value);
  return typeof Reflect.get(value, 'name') === 'string';
}

export function nameOfKey(key: Key): string {
  return (typeof key === 'function' ? nameOf(key) : key.name) || '(anonymous)';
}
