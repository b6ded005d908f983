import { expectTypeOf, it } from 'vitest';
import { parse } from '../src/index.js';
import { keyTable, settingsTable } from '../src/support.js';

const POOL = settingsTable('pool.', {
  size: { type: parse.int, default: 10, about: 'The most connections.' },
  lazy: { type: parse.boolean, option: false, about: 'Whether they open late.' },
  url: { type: String, option: (given) => new URL(String(given)), about: 'Where they lead.' },
});

it('CORE-55 types each value by its row', () => {
  type Values = { size: number; lazy: boolean | undefined; url: string | URL | undefined };
  expectTypeOf(POOL.read({})).toEqualTypeOf<Values>();
  expectTypeOf(POOL.overrides({})).toEqualTypeOf<{ size?: number; lazy?: boolean; url?: string }>();
  expectTypeOf(POOL.get('size', {}, parse.list)).toEqualTypeOf<string[]>();
  expectTypeOf(POOL.defaultOf('lazy')).toEqualTypeOf<boolean | undefined>();
  expectTypeOf(POOL.options).toEqualTypeOf<readonly ('size' | 'url')[]>();
  // @ts-expect-error There is no such row.
  POOL.get('sise', {});
});

it('CORE-55 types a table of keys the same, without options', () => {
  const table = keyTable('', { 'max.size': { type: parse.int, default: 1, about: 'The most.' } });
  expectTypeOf(table.get('max.size', {})).toEqualTypeOf<number>();
  expectTypeOf(table.options).toEqualTypeOf<readonly never[]>();
});
