import { expect, it } from 'vitest';
import { propertyLines } from '../src/support.js';

it('CORE-59 gives the entries with their first lines, without comments and with continuations joined', () => {
  const lines = ['# one \\', 'a=1\\', '  #2', '', ' ! two', 'b=\\\\', '; three', 'c=\\'];
  expect([...propertyLines(lines)]).toEqual([
    [2, 'a=1#2'],
    [6, 'b=\\\\'],
    [7, '; three'],
    [8, 'c='],
  ]);
  expect([...propertyLines(lines, /^[#!;]/)].map(([line]) => line)).toEqual([2, 6, 8]);
});
