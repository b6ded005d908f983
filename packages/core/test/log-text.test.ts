import { defaultLogger } from '@tenon/core';
import { expect, it, vi } from 'vitest';

function written(fields: object, message: string) {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  try {
    defaultLogger.error(fields, message);
    return String(write.mock.calls[0]![0]);
  } finally {
    write.mockRestore();
  }
}

const PLACES: Record<string, (text: string) => string> = {
  'the message': (text) => written({}, text),
  'a field': (text) => written({ nested: [{ text }] }, 'Failed'),
  "a field's name": (text) => written({ [text]: 1 }, 'Failed'),
  "an error's message": (text) => written({ err: new Error(text) }, 'Failed'),
  "an error's stack": (text) => written({ err: Object.assign(new Error(), { stack: `Error: ${text}` }) }, 'Failed'),
  'a cause': (text) => written({ err: new Error('', { cause: new Error(text) }) }, 'Failed'),
  'one of several errors': (text) => written({ err: new AggregateError([new Error(text)]) }, 'Failed'),
  'what an object shows': (text) =>
    written({ it: { [Symbol.for('nodejs.util.inspect.custom')]: () => text } }, 'Failed'),
};

const CONTROLS = [...'\0\x07\b\v\f\r\x1b\x7f\x85\x9b\x9d\u061c\u200e\u200f\u2028\u2029\u202a\u202e\u2066\u2069'];

it.each(Object.entries(PLACES))('CORE-73 no control character or line of its own comes from %s', (_place, log) => {
  const entry = log(`before${CONTROLS.join('')}\nERROR forged\r\nERROR after`);

  expect(entry).toMatch(/before.*\\x1B.*\\x9B.*\\u202E.*after/s);
  expect(CONTROLS.filter((control) => entry.includes(control))).toEqual([]);
  expect(entry.match(/^\S/gm)).toHaveLength(1);
});

it('CORE-73 leaves tabs, other scripts and joined emoji as they are', () => {
  const text = 'Émile\tשלום 👩‍💻';
  expect(written({}, text)).toBe(`ERROR ${text}\n`);
});
