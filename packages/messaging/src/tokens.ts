import { type App, type Token, token } from '@tenon/core';
import type { IncomingOptions, ItemOf, OutgoingOptions } from './endpoints.js';
import { wiringError } from './errors.js';
import type { ChannelEmitter, Overflow } from './flow/emitter.js';
import type { Wiring } from './wiring/wiring.js';

export interface EmitterOptions extends OutgoingOptions {
  /** What a send does when there is no demand. The default is `BUFFER`. */
  overflow?: Overflow | undefined;
  /** For `BUFFER`. The default is `mp.messaging.emitter.default-buffer-size`, or else 128. */
  bufferSize?: number | undefined;
}

export type StreamOptions = Omit<IncomingOptions, 'stream' | 'acknowledgment'>;

export const AppWiring: Token<Wiring> = token('the channels of messaging()');

function wiredToken<T>(name: string, wire: (wiring: Wiring) => T): Token<T> {
  const create = (app: App): T => {
    if (app.has(AppWiring)) return wire(app.get(AppWiring));
    throw wiringError('A channel is needed. Add messaging() from @tenon/messaging to the modules.');
  };
  // Being injected anywhere is what joins it to its channel.
  return token(name, { create, check: create });
}

/** A token for a channel's emitter. Inject it, or list it in `endpoints`. All for one channel give the same emitter. */
export function channelEmitter<T = unknown>(channel: string, options: EmitterOptions = {}): Token<ChannelEmitter<T>> {
  return wiredToken(`channelEmitter(${channel})`, (wiring) => wiring.emitter(channel, options));
}

/** A token for a channel as an async iterable. Payloads are acknowledged as they are handed over; messages are not. */
export function channelStream<T = unknown, const Options extends StreamOptions = object>(
  channel: string,
  options?: Options,
): Token<AsyncIterable<ItemOf<Options, T>>> {
  const wire = (wiring: Wiring) => wiring.stream(channel, options ?? {}) as AsyncIterable<ItemOf<Options, T>>;
  return wiredToken(`channelStream(${channel})`, wire);
}
