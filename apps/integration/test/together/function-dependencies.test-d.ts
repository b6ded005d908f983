import { intercept, token } from '@tenon/core';
import { Transactional } from '@tenon/data';
import { batchSource, query, source, subscription, t } from '@tenon/graphql';
import { optional } from '@tenon/inject';
import { channelStream, consumer, processor, producer } from '@tenon/messaging';
import { Timed } from '@tenon/metrics';
import { socketEndpoint } from '@tenon/websocket';
import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';

const Rate = token<number>('Rate');
const inject = { rate: Rate, name: optional(token<string>('Name')) };
type Values = { readonly rate: number; readonly name: string | undefined };

it('MSG-48 types the dependencies, and gives none without inject', () => {
  consumer('a', { schema: z.string(), inject }, (text, values) => {
    expectTypeOf(text).toEqualTypeOf<string>();
    expectTypeOf(values).toEqualTypeOf<Values>();
  });
  consumer(
    'a',
    { schema: z.string(), inject },
    intercept(async (text, values) => {
      expectTypeOf(text).toEqualTypeOf<string>();
      expectTypeOf(values).toEqualTypeOf<Values>();
    }, Transactional()),
  );
  processor('a', 'b', { inject }, (_: number, values) => expectTypeOf(values).toEqualTypeOf<Values>());
  producer('a', { inject: { rate: Rate } }, (_, { rate }) => expectTypeOf(rate).toEqualTypeOf<number>());
  consumer('a', (text) => expectTypeOf(text).toEqualTypeOf<string>(), { schema: z.string() });
  consumer(
    'a',
    intercept(async (_: number) => {}, Transactional()),
    { concurrency: 2 },
  );
  producer(
    'a',
    intercept(({ signal }) => signal.aborted, Timed()),
    { broadcast: true },
  );
  // @ts-expect-error
  consumer('a', (_: number, _values: Values) => {});
  // @ts-expect-error
  consumer('a', { inject }, (_: number, _values: { rate: string }) => {});
});

it('WS-25 types the dependencies beside the message and the socket', () => {
  const Chat = socketEndpoint('/{room}', { incoming: z.number() });
  Chat.handle(inject, {
    onOpen: (_, values) => expectTypeOf(values).toEqualTypeOf<Values>(),
    onMessage(message, socket, values) {
      expectTypeOf(message).toEqualTypeOf<number>();
      expectTypeOf(socket.params.room).toEqualTypeOf<string>();
      expectTypeOf(values).toEqualTypeOf<Values>();
    },
  });
  Chat.handle(inject, {
    onMessage: intercept(async (message, _, { rate }) => expectTypeOf(message * rate).toBeNumber(), Transactional()),
  });
  // @ts-expect-error
  Chat.handle({ onOpen: (_: unknown, _values: Values) => {} });
});

it('GQL-37 types the dependencies, and still checks the result', () => {
  const Item = t.entity('Item', { id: t.int.nonNull() });
  query(t.int, { args: { n: t.int.nonNull() }, inject }, ({ n }, _, values) => {
    expectTypeOf(values).toEqualTypeOf<Values>();
    return n * values.rate;
  });
  query(
    t.int,
    { inject },
    intercept(async (_args, _context, { rate }) => rate, Transactional()),
  );
  source(Item, t.int, { inject }, ({ id }, _args, _context, { rate }) => id * rate);
  batchSource(Item, t.int, { inject }, (items, _args, _context, { rate }) => items.map(({ id }) => id * rate));
  subscription(t.int, { from: channelStream<number>('a'), inject }, async function* (_, { events }, { rate }) {
    for await (const event of events) yield event * rate;
  });
  // @ts-expect-error
  query(t.string, { inject }, (_args, _context, { rate }) => rate);
  // @ts-expect-error
  query(t.int, {}, (_args: object, _context: object, { rate }: Values) => rate);
});
