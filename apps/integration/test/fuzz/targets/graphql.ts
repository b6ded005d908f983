import { TenonError } from '@tenon/core';
import { createGraphQLHandler, query, t } from '@tenon/graphql';
import { type Call, listen, logger, send } from '../../support/loopback.js';
import { acceptOf, fieldsOf, parameters } from '../common.js';
import {
  any,
  anyJson,
  digits,
  type Grammar,
  instant,
  json,
  list,
  many,
  mostly,
  name,
  nested,
  number,
  opt,
  quoted,
  seq,
  text,
  words,
} from '../grammar.js';
import type { Target } from '../harness.js';
import { requireOwnPrototypes } from '../prototypes.js';

const Thing: any = t.entity('Thing', {
  id: t.int,
  big: t.bigInteger,
  price: t.bigDecimal,
  day: t.date,
  at: t.dateTime,
  get parts() {
    return t.list(Thing);
  },
});

const api = {
  echo: query(Thing, { args: { thing: Thing } }, ({ thing }: any) => {
    requireOwnPrototypes(thing);
    return thing ?? { parts: [{ id: 1 }] };
  }),
};

function served(grammar: Grammar, callOf: (input: string) => Call): Target {
  return {
    grammar,
    async open() {
      const url = await listen(createGraphQLHandler({ apis: [api], logger }));
      return async (input) => {
        const call = callOf(input);
        const headers = { 'content-type': 'application/json', ...call.headers };
        const { data, errors } = JSON.parse(await send(url, { path: '/graphql', ...call, headers }));
        if (errors) throw new TenonError('GRAPHQL', errors[0].message);
        return data;
      };
    },
  };
}

const whole = mostly(words('0 7 -12 2147483647'), number);
const literal = nested(
  any(seq('id:', whole), seq('big:', whole), seq('price:', whole, opt('.5')), seq(words('day: at:'), quoted(instant))),
  (inner) => seq('parts:[', many('{', inner, '}'), ']'),
);
const selection = nested(
  seq(mostly('', seq(name, ':')), mostly(words('id big price __typename'), any('id', '...F')), ' '),
  (inner) => seq(any('parts', '...', '... on Thing', 'parts @skip(if:false)'), '{', inner, many(inner), '}'),
);
const document = seq(
  opt(mostly('query ', 'mutation '), name),
  '{',
  list(seq(name, digits, ':', 'echo', opt('(thing:{', literal, '})'), '{', selection, '}'), ' '),
  mostly('', '__schema{types{name}}'),
  '}',
  mostly('', seq('fragment F on Thing{', selection, '}')),
  opt('#', text),
);

const QUERY = 'query a($t:ThingInput){echo(thing:$t){id big price day at parts{big}}}';
const thing = nested(json({ id: digits, big: digits, price: any(digits, quoted(number)) }), (inner) =>
  any(json({ parts: [inner] }), json({ day: quoted(instant) }), json({ at: quoted(instant) })),
);

export const TARGETS: Record<string, Target> = {
  documents: served(document, (query) => ({ body: JSON.stringify({ query }) })),
  'bodies and variables': served(
    json({ query: QUERY, operationName: 'a', variables: { t: thing, x: anyJson }, extensions: { x: anyJson } }),
    (body) => ({ body }),
  ),
  'query strings': served(json({ t: thing }), (variables) => ({
    path: `/graphql?query=${QUERY}&variables=${variables}`,
  })),
  'Accept and Content-Type': served(
    seq(acceptOf('application/json application/graphql-response+json'), '\n', 'application/json', parameters),
    (input) => {
      const [accept, type] = fieldsOf(input, 2);
      return { headers: { accept, 'content-type': type }, body: '{"query":"{echo{id}}"}' };
    },
  ),
};
