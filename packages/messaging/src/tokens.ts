import { type App, type Token, token } from '@tenon/core';
import type { IncomingOptions, ItemOf, OutgoingOptions } from './endpoints.js';
import { wiringError } from './errors.js';
import type { ChannelEmitter, Overflow } from './flow/emitter.js';
import { AppOutboxes } from './outbox/outboxes.js';
import type { OutboxEmitter, OutboxOptions } from './outbox/types.js';
import type { Wiring } from './wiring/wiring.js';

/** How an emitter holds messages that cannot be delivered at once. All tokens for one channel must agree on this. */
export interface EmitterOptions extends OutgoingOptions {
  /** What a send does when the receiver cannot take the message now. The default, `BUFFER`, throws once it is full. */
  overflow?: Overflow | undefined;
  /** How many messages `BUFFER` holds. The default is `mp.messaging.emitter.default-buffer-size`, or else 128. */
  bufferSize?: number | undefined;
  /** Stores each message in the database, with the transaction around the send, and delivers it after the commit. */
  outbox?: boolean | OutboxOptions | undefined;
}

/** How `channelStream` decodes and hands over messages. */
export type StreamOptions = Omit<IncomingOptions, 'stream' | 'acknowledgment' | 'concurrency' | 'inbox'>;

export const AppWiring: Token<Wiring> = token('the channels of messaging()');

function wiredToken<T>(name: string, wire: (wiring: Wiring, app: App) => T): Token<T> {
  const create = (app: App): T => {
    if (app.has(AppWiring)) return wire(app.get(AppWiring), app);
    throw wiringError('A channel is needed. Add messaging() from @tenon/messaging to the modules.');
  };
  // Being injected anywhere is what joins it to its channel.
  return token(name, { create, check: create });
}

/**
 * A token for the emitter of a channel whose messages commit or roll back with the transaction around the send.
 * @example
 * const Orders = channelEmitter<Order>('orders', { outbox: true });
 * await source.transaction(async () => {
 *   await db.insertInto('orders').values(order).execute();
 *   await app.get(Orders).send(order, { key: order.customer });
 * });
 */
export function channelEmitter<T = unknown>(
  channel: string,
  options: EmitterOptions & {
    /** Stores each message in the database with the running transaction. It needs `data()`. */
    outbox: true | OutboxOptions;
  },
): Token<OutboxEmitter<T>>;
/**
 * Returns a token for the emitter that sends to a channel. Inject the token, or list it in `endpoints`. All tokens for
 * one channel give the same emitter.
 *
 * @example
 * const Orders = channelEmitter<{ id: number }>('orders');
 * await app.get(Orders).send({ id: 17 });
 */
export function channelEmitter<T = unknown>(channel: string, options?: EmitterOptions): Token<ChannelEmitter<T>>;
export function channelEmitter(channel: string, options: EmitterOptions = {}): Token<ChannelEmitter> {
  return wiredToken(`channelEmitter(${channel})`, (wiring, app) =>
    app.get(AppOutboxes).emitter(wiring, channel, options),
  );
}

/**
 * Returns a token for reading a channel as an async iterable. Each payload is acknowledged as it is handed to your
 * loop. With `message: true`, the loop must acknowledge.
 *
 * @example
 * const Prices = channelStream<number>('prices');
 * for await (const price of app.get(Prices)) console.log(price);
 */
export function channelStream<T = unknown, const Options extends StreamOptions = object>(
  channel: string,
  options?: Options,
): Token<AsyncIterable<ItemOf<Options, T>>> {
  const wire = (wiring: Wiring) => wiring.stream(channel, options ?? {}) as AsyncIterable<ItemOf<Options, T>>;
  return wiredToken(`channelStream(${channel})`, wire);
}
