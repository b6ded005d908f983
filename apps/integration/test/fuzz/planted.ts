// Parsers with a fault each, which the harness must find.
import { Problems, TenonError } from '@tenon/core';
import { list, name, seq } from './grammar.js';
import type { Target } from './harness.js';

const grammar = list(seq(name, '.', name, '=', name), '&');

function planted(read: (path: string[], value: string, result: any) => unknown): Target {
  return {
    grammar,
    open: () => (input) => {
      const result = {};
      for (const [, path, value] of input.split('&').map((pair) => /^(\w+\.\w+)=(\w+)$/.exec(pair) ?? [])) {
        if (!path) throw new TenonError('TENON_BAD_VALUE', 'A pair is malformed.');
        read(path.split('.'), value!, result);
      }
      return result;
    },
  };
}

const crash = ([first]: string[]) => (first === 'id' ? (undefined as any).id : first);

export const PLANTED: Record<string, Target> = {
  sound: planted(() => {}),
  crash: planted(crash),
  'crash in a start-up report': planted((path) => {
    const problems = new Problems();
    problems.attempt('key', () => crash(path));
    problems.throwIfAny();
  }),
  'crash on a later turn': planted((path) => setImmediate(crash, path)),
  pollution: planted(([first, second], value, result) => {
    if (first === '__proto__' && second === 'id') result[first][second] = value;
  }),
  'prototype of the result': planted(([first], value, result) => {
    result[first!] = { value };
  }),
  'refuses all': { grammar, open: () => () => Promise.reject(new TenonError('TENON_BAD_VALUE', 'No.')) },
  quadratic: {
    grammar,
    neverRefuses: true,
    share: 0.25,
    open: () => (input) => {
      let sum = 0;
      for (let end = 0; end < input.length; end++) for (let at = 0; at < end; at += 16) sum ^= input.charCodeAt(at);
      return sum;
    },
  },
};
