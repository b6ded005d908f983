import { readFileSync } from 'node:fs';
import { ContextDemand, currentContext, type Module, withContext } from '@tenon/core';
import { expect, it } from 'vitest';
import { encodePayload } from '../src/connector.js';
import { channelEmitter, consumer, createMessage, type Message, MessageId, OrderKey } from '../src/index.js';
import { manual, quiet, start } from './support.js';

/** What waits in users' brokers. Never change this file. */
const stored: { headers?: Record<string, string>; body: string }[] = JSON.parse(
  readFileSync(new URL('fixtures/messages-1.json', import.meta.url), 'utf8'),
);
const ID = '3f2b8c1e-5d47-4a9b-8e60-1c7d2f9a4b35';

/** Asks for request ids, as `logging()` does. */
const naming: Module = {
  name: 'naming',
  declare({ app, onStart }) {
    onStart('config', () => {
      app.get(ContextDemand).requestIdFrom = (offered) => `${offered ?? 'new'}`;
    });
  },
};

it('MSG-59 writes messages as version 1 did', async () => {
  const broker = manual();
  const Out = channelEmitter('out');
  const { app } = await start([Out], broker.use([], ['out']));
  const order = createMessage({ item: 'thé', tags: new Set(['hot']), prices: new Map([['small', 2]]) });

  const sends = [
    withContext({ requestId: 'id-1' }, () =>
      app.get(Out).send(order.withMetadata(MessageId, ID).withMetadata(OrderKey, 'Zoë 7')),
    ),
    app.get(Out).send(12),
  ];
  for (const { ok } of broker.sent) ok();
  await Promise.all(sends);

  expect(broker.sent.map(({ headers, message }) => ({ headers, body: encodePayload(message.payload) }))).toEqual(
    stored,
  );
});

it('MSG-79 reads the messages of version 1', async () => {
  const broker = manual();
  const seen: unknown[] = [];
  const note = (message: Message) => {
    seen.push([message.payload, message.metadata(MessageId), message.metadata(OrderKey), currentContext().requestId]);
    return message.ack();
  };
  await start([consumer('in', note, { message: true, format: 'json' })], { ...broker.use(['in']), modules: [naming] });

  for (const { body, headers } of stored) broker.deliver('in', Buffer.from(body), { headers });
  await quiet();

  expect(seen).toEqual([
    [{ item: 'thé', tags: ['hot'], prices: { small: 2 } }, ID, 'Zoë 7', 'id-1'],
    [12, undefined, undefined, 'new'],
  ]);
});
