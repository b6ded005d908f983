import { isThenable } from '@tenon/core/support';
import { expect, it } from 'vitest';

it('takes anything with a then method for a promise', () => {
  // biome-ignore lint/suspicious/noThenProperty: such objects are the subject.
  const values = [Promise.resolve(), { then() {} }, { then: 1 }, {}, 'text', null, undefined];

  expect(values.map(isThenable)).toEqual([true, true, false, false, false, false, false]);
});
