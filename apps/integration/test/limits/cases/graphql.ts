import { TenonError } from '@tenon/core';
import { createGraphQLHandler, query, t } from '@tenon/graphql';
import { type Call, listen, logger, send } from '../../support/loopback.js';
import { beginStep } from '../../support/watched-steps.js';
import { type Case, GIB, nest, padded, times } from '../case.js';

const names = Array.from({ length: 40 }, (_, n) => `f${n}`);
const Thing: any = t.entity('Thing', {
  ...Object.fromEntries(names.map((name) => [name, t.int])),
  get next() {
    return Thing;
  },
});
const api = {
  thing: query(Thing, {}, () => ({})),
  sum: query(t.int, { args: { all: t.list(t.int), big: t.bigInteger } }, () => 1),
  numbers: query(t.list(t.int), { args: { count: t.int.nonNull() } }, function* ({ count }) {
    for (let n = 0; n < count; n++) yield n;
  } as any),
};
const url = await listen(createGraphQLHandler({ apis: [api], logger }));

async function post(body: Call['body']) {
  const { errors } = JSON.parse(
    await send(url, { path: '/graphql', headers: { 'content-type': 'application/json' }, body }),
  );
  if (errors) throw new TenonError('GRAPHQL', errors[0].message);
}

const ask = (query: string, variables = '{}') => post(`{"query":${JSON.stringify(query)},"variables":${variables}}`);

export const CASES: Record<string, Case> = {
  'A body': { offer: (size) => post(padded(size, '{"query":"{sum}"}')), refusal: /^413/, far: GIB },
  'A document': { offer: (size) => ask('{sum}'.padEnd(size)), refusal: /larger than/, far: 1_000_000 },
  Tokens: { offer: (count) => ask(`{sum(all:[${'1 '.repeat(count - 9)}])}`), refusal: /tokens/, far: 50_000 },
  'Depth of fields': {
    offer: (depth) => ask(`{thing{${nest(depth - 2, 'next{', 'f0', '}')}}}`),
    refusal: /deeper/,
    far: 15_000,
  },
  Aliases: { offer: (count) => ask(`{${times(count, (n) => `a${n}:sum `)}}`), refusal: /aliases/, far: 3000 },
  Fields: {
    offer(count) {
      // Each `thing` and its fields make 40.
      const things = times(Math.floor(count / 40), () => 'thing{...F}');
      return ask(`{${things}${'sum '.repeat(count % 40)}} fragment F on Thing{${names.slice(1)}}`);
    },
    refusal: /more than \d+ fields/,
    far: 60_000,
  },
  'Fields and items of a result': {
    offer: (count) => ask(`{numbers(count:${count - 1})}`),
    refusal: /result has more/,
    far: 2 ** 31 - 1,
  },
  'Nesting of brackets, fragments or variables': {
    offer: (depth) => ask(nest(depth - 1, '{...', '{sum}', '}')),
    refusal: /nested/,
    far: 20_000,
  },
  'Nesting of brackets, fragments or variables; fragments': {
    offer: (depth) =>
      ask(
        `{...F1}${times(depth - 2, (n) => `fragment F${n + 1} on Query{...F${n + 2}}`)}fragment F${depth - 1} on Query{sum}`,
      ),
    refusal: /nested/,
    far: 1200,
  },
  'Nesting of brackets, fragments or variables; variables': {
    offer: (depth) => ask('{sum}', nest(depth, '{"a":', '1', '}')),
    refusal: /nested/,
    far: 150_000,
  },
  'Repeats of a field in one place': {
    offer: (count) => ask(`{${'sum '.repeat(count)}}`),
    refusal: /times in one place/,
    far: 1000,
  },
  'Names for `__typename` in one place': {
    offer: (count) => ask(`{${times(count, (n) => `a${n}:__typename `)}}`),
    refusal: /names in one place/,
    far: 100,
  },
  'A big number': {
    offer: (length) => ask('query($big:BigInteger){sum(big:$big)}', `{"big":"${'9'.repeat(length)}"}`),
    refusal: /at most \d+ characters/,
    far: 1_000_000,
  },
  'Remembered documents; short ones, each from a long URL': {
    async offer(characters) {
      const rest = `&x=${'v'.repeat(16_000)}`;
      for (let n = 0; n < characters / 13; n++) {
        // As one step, these 20,000 requests would look like a hang on a busy machine.
        if (n % 1000 === 0) beginStep(`Remembered documents: request ${n}`);
        await send(url, { path: `/graphql?query=${`{a${n}:sum}`.padEnd(13, ',')}${rest}` });
      }
    },
    far: null,
  },
  'Remembered documents; dense ones, twenty times over': {
    async offer(characters) {
      for (let n = 0; n < (20 * characters) / 18_000; n++) await ask(`{a${n}:sum(all:[${'1 '.repeat(9000)}])}`);
    },
    far: null,
  },
};
