import { implement, serve } from '@tenon/rest';
import { contract, createClient } from '@tenon/rest-client';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';

const Scalars = z.object({ text: z.string(), number: z.number(), flag: z.boolean() });
const WithList = Scalars.extend({ list: z.array(z.string()) });
const Echo = contract('echo', '/echo', {
  params: { method: 'GET', path: '/params/{text}/{number}/{flag}', params: Scalars },
  query: { method: 'GET', path: '/query', query: WithList },
  commas: { method: 'GET', path: '/commas', query: WithList, commaSeparated: ['list'] },
  anyQuery: { method: 'GET', path: '/any' },
  headers: { method: 'GET', path: '/headers', headers: WithList },
  cookies: { method: 'GET', path: '/cookies', cookies: Scalars },
  json: { method: 'POST', path: '/json', body: z.unknown() },
  text: { method: 'POST', path: '/text', consumes: ['text/plain'], body: z.string() },
  form: { method: 'POST', path: '/form', consumes: ['application/x-www-form-urlencoded'], body: WithList },
  multipart: { method: 'POST', path: '/multipart', consumes: ['multipart/form-data'], body: WithList },
});

const AWKWARD = [
  ...'/\\?#%&=+,;:."\' \t\r\n\0\x7f\xa0\xff{}[]-',
  '..',
  '%2e',
  '%2F',
  '%',
  '\r\n',
  '\ufeff',
  '\ud800',
  '😀',
];
const text = fc.oneof(
  fc.string(),
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 4 }),
  fc.constantFrom('', 'null', 'true', '1', '__proto__', 'constructor'),
);
// Text has one zero.
const number = fc.oneof(fc.integer(), fc.double()).map((value) => value + 0);
const scalars = fc.record({ text, number, flag: fc.boolean() }, { noNullPrototype: true });
const withList = fc.tuple(scalars, fc.array(text, { maxLength: 2 })).map(([values, list]) => ({ ...values, list }));
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, number, fc.boolean(), fc.constant(null)),
    fc.array(tie('json'), { maxLength: 3 }),
    fc.dictionary(text, tie('json'), { maxKeys: 3 }),
    fc.constantFrom(new Map([[1, 2]]), new Set([1]), 1n, [undefined]),
  ),
}));

const RUNS = 400;

it.each<[keyof typeof Echo.endpoints, string, fc.Arbitrary<unknown>]>([
  ['params', 'params', scalars],
  ['query', 'query', withList],
  ['commas', 'query', withList],
  ['anyQuery', 'query', fc.dictionary(text, text, { maxKeys: 3 })],
  ['headers', 'headers', withList],
  ['cookies', 'cookies', scalars],
  ['json', 'body', json],
  ['text', 'body', text],
  ['form', 'body', withList],
  ['multipart', 'body', withList],
])('any value for %s reaches the handler unchanged, or is refused before sending', async (name, place, values) => {
  const received: unknown[] = [];
  const handlers = Object.keys(Echo.endpoints).map((key) => [key, (input: any) => void received.push(input[place])]);
  const server = await serve({ port: 0, resources: [implement(Echo, Object.fromEntries(handlers))] });
  const client = createClient(Echo, { baseUrl: server.url });
  onTestFinished(() => client.close().then(server.close));

  let arrived = 0;
  const property = fc.asyncProperty(values, async (value) => {
    received.length = 0;
    const error = await (client[name] as any)({ [place]: value }).catch((error: unknown) => error);
    if (error) {
      expect([error.code, error.response?.body, received]).toEqual(['TENON_CLIENT_BAD_ARGUMENT', undefined, []]);
    } else {
      expect(received).toHaveLength(1);
      // As JSON, since a key named "constructor" misleads toEqual. Nothing that JSON loses is allowed to get here.
      expect(JSON.stringify(received[0])).toBe(JSON.stringify(value, refuseLoss));
      arrived++;
    }
  });
  await fc.assert(property, { seed: 20_241_001, numRuns: RUNS });
  // Refusing everything would satisfy the property too.
  expect(arrived).toBeGreaterThan(RUNS / 10);
});

function refuseLoss(_key: string, value: unknown) {
  const isLost = value === undefined || value instanceof Map || value instanceof Set;
  if (isLost || (typeof value === 'number' && !Number.isFinite(value))) throw new Error(`${value} was sent`);
  return value;
}
