import { type Class, type MethodDecorator, marker, type Schema, type SchemaOutput, type Token } from '@tenon/core';
import type { Dependencies, DependencyValues } from '@tenon/core/support';
import type { Format } from './flow/decode.js';
import type { Acknowledgment } from './flow/intake.js';
import type { Message } from './message.js';

/** How a consumer or processor takes the messages of its channel. */
export interface IncomingOptions {
  /** Passes the whole `Message` instead of its payload. Your code must then acknowledge it, unless it has an inbox. */
  message?: boolean | undefined;
  /** Calls your code once, with an async iterable of all messages, instead of once for each message. */
  stream?: boolean | undefined;
  /** Validates each payload. A payload that does not fit counts as a failed message, and your code is not called. */
  schema?: Schema | undefined;
  /**
   * How a payload of bytes or text is decoded. With a schema the default is `json`. Without one, nothing is decoded.
   */
  format?: Format | undefined;
  /**
   * When a message is acknowledged. The default is `POST_PROCESSING`, which is after your code has succeeded. It is
   * `MANUAL` with `message: true`, and `PRE_PROCESSING` for a processor that takes a stream or is a generator.
   */
  acknowledgment?: Acknowledgment | undefined;
  /** Allows several senders on the channel. Without it, a second sender fails the start. */
  merge?: boolean | undefined;
  /**
   * How many messages may be handled at the same time, from 1 (the default) to 1000. Messages with the same `OrderKey`,
   * or else the same key of the broker's, are still handled in order. The channel's attribute `concurrency` overrides
   * this.
   */
  concurrency?: number | undefined;
  /**
   * Runs the method in a transaction that also records the message's id, and drops a message whose id is recorded.
   * So its writes to that database happen once, however often the message is delivered. It needs `data()`.
   */
  inbox?: boolean | InboxOptions | undefined;
}

/** What `inbox` takes in place of `true`. */
export interface InboxOptions {
  /** Tells this consumer from others with an inbox on the same channel. After a rename, earlier ids are forgotten. */
  name?: string | undefined;
  /**
   * How long an id is remembered, in milliseconds or as text such as `30d`. It overrides `tenon.messaging.inbox.ttl`.
   */
  ttl?: number | string | undefined;
}

/** How a producer, processor or emitter sends to its channel. */
export interface OutgoingOptions {
  /** Allows several receivers on the channel. Each gets every message, and the slowest sets the pace. */
  broadcast?: boolean | undefined;
}

/** What `consumer`, `processor` and `producer` take besides the options of their decorators. */
interface InjectOptions {
  /**
   * The function's dependencies by name: tokens, beans, or anything else that `@Inject` takes. The app checks them
   * when it starts, and passes their values as the function's second argument.
   */
  inject: Dependencies;
}

export interface End<Options> {
  /** The channel's name. */
  readonly channel: string;
  /** How the function uses the channel. */
  readonly options: Options;
}

export const Incomings = marker<End<IncomingOptions>>('@Incoming', 'messaging');
export const Outgoings = marker<End<OutgoingOptions>>('@Outgoing', 'messaging');

/**
 * Calls the method for each message of a channel. Returning acknowledges the message, and throwing fails it. With
 * `@Outgoing` too, the method is a processor. The class must be a bean, or be listed in `endpoints`.
 *
 * @example
 * class Billing {
 *   \@Incoming('orders', { schema: Order })
 *   async charge(order: { total: number }) {}
 * }
 */
export function Incoming(channel: string, options: IncomingOptions = {}): MethodDecorator {
  return Incomings.mark({ channel, options });
}

/**
 * Sends what the method returns to a channel: a value, or each item of a generator or async iterable. Without
 * `@Incoming`, the method is called whenever the channel can take a message, with a `{ signal }` that fires when the
 * app stops.
 *
 * @example
 * class Prices {
 *   \@Incoming('net')
 *   \@Outgoing('gross')
 *   addTax(net: number) {
 *     return net * 1.25;
 *   }
 * }
 */
export function Outgoing(channel: string, options: OutgoingOptions = {}): MethodDecorator {
  return Outgoings.mark({ channel, options });
}

/** What `consumer`, `processor` and `producer` return. List it in `endpoints`. */
export interface ChannelHandler {
  /** The channel that the function consumes, if any. */
  readonly incoming?: End<IncomingOptions> | undefined;
  /** The channel that gets the function's results, if any. */
  readonly outgoing?: End<OutgoingOptions> | undefined;
  /** The function, with any interceptors that were put on it. */
  readonly handle: (input: never) => unknown;
  /** The dependencies whose values are the function's second argument. */
  readonly inject?: Dependencies | undefined;
}

/** A class with decorated methods or an instance of one, a handler, or the token of an emitter or a stream. */
export type ChannelEndpoint = Class | ChannelHandler | Token<unknown> | object;

type PayloadOf<Options, T> = Options extends { schema: Schema }
  ? SchemaOutput<Options['schema']>
  : Options extends { format: 'text' }
    ? string
    : Options extends { format: 'bytes' }
      ? Uint8Array
      : T;

/** What the options make of a payload of the type `T`. */
export type ItemOf<Options, T> = Options extends { message: true }
  ? Message<PayloadOf<Options, T>>
  : PayloadOf<Options, T>;

type InputOf<Options, T> = Options extends { stream: true } ? AsyncIterable<ItemOf<Options, T>> : ItemOf<Options, T>;

/** The options fix the parameter's type as far as they can, and an annotation says the rest. */
type Handle<Options> = { handle(input: InputOf<Options, unknown>): unknown }['handle'];

type Values<Options> = Options extends { inject: infer D } ? DependencyValues<D> : never;

type InjectedHandle<Options> = {
  handle(input: InputOf<Options, unknown>, dependencies: Values<Options>): unknown;
}['handle'];

/**
 * A consumer with dependencies. Its options come before the function, so that the compiler knows their types inside
 * the function, even within `intercept`.
 *
 * @example
 * const audit = consumer('orders', { format: 'json', inject: { log: Logger } }, (order, { log }) => {
 *   log.info({ order }, 'Placed');
 * });
 */
export function consumer<const Options extends IncomingOptions & InjectOptions>(
  channel: string,
  options: Options,
  handle: InjectedHandle<NoInfer<Options>>,
): ChannelHandler;
/**
 * Calls a function for each message of a channel, as `@Incoming` does for a method. Returning acknowledges the message,
 * and throwing fails it. List the result in `endpoints`.
 *
 * @example
 * const print = consumer('orders', (order) => console.log(order), { format: 'json' });
 */
export function consumer<const Options extends IncomingOptions = object>(
  channel: string,
  handle: Handle<NoInfer<Options>>,
  options?: Options,
): ChannelHandler;
export function consumer(channel: string, first: object, second?: object): ChannelHandler {
  const { options, ...code } = partsOf(first, second);
  return { incoming: { channel, options }, ...code };
}

/**
 * Calls a function whenever a channel can take a message, and sends what it returns, as `@Outgoing` does for a method.
 * A generator is called once, and its end ends the channel. The `signal` fires when the app stops.
 */
export function producer(
  channel: string,
  handle: (options: { signal: AbortSignal }) => unknown,
  options?: OutgoingOptions,
): ChannelHandler;
// This overload is second, or a function within `intercept` would lose the type of its `signal` in the form above.
/** A producer with dependencies. Its options come before the function, so that the compiler knows their types. */
export function producer<const Options extends OutgoingOptions & InjectOptions>(
  channel: string,
  options: Options,
  handle: (options: { signal: AbortSignal }, dependencies: Values<NoInfer<Options>>) => unknown,
): ChannelHandler;
/** The first form again, since `Parameters` sees only the last. */
export function producer(
  channel: string,
  handle: (options: { signal: AbortSignal }) => unknown,
  options?: OutgoingOptions,
): ChannelHandler;
export function producer(channel: string, first: object, second?: object): ChannelHandler {
  const { options, ...code } = partsOf(first, second);
  return { outgoing: { channel, options }, ...code };
}

/** A processor with dependencies. Its options come before the function, so that the compiler knows their types. */
export function processor<const Options extends IncomingOptions & OutgoingOptions & InjectOptions>(
  from: string,
  to: string,
  options: Options,
  handle: InjectedHandle<NoInfer<Options>>,
): ChannelHandler;
/**
 * Calls a function for each message of the channel `from`, and sends its result to the channel `to`. A result of `null`
 * or `undefined` sends nothing. By default, the input is acknowledged once the output has been.
 *
 * @example
 * const addTax = processor('net', 'gross', (net: number) => net * 1.25);
 */
export function processor<const Options extends IncomingOptions & OutgoingOptions = object>(
  from: string,
  to: string,
  handle: Handle<NoInfer<Options>>,
  options?: Options,
): ChannelHandler;
export function processor(from: string, to: string, first: object, second?: object): ChannelHandler {
  const { options, ...code } = partsOf(first, second);
  const { broadcast, ...incoming } = options;
  return { incoming: { channel: from, options: incoming }, outgoing: { channel: to, options: { broadcast } }, ...code };
}

/** Options with `inject` stand before the function, and any others after it. The start reports what fits neither form. */
function partsOf(first: object, second: object | undefined) {
  type Parts = Pick<ChannelHandler, 'handle' | 'inject'> & { options: IncomingOptions & OutgoingOptions };
  if (!('inject' in Object(first))) return { handle: first, options: second ?? {} } as Parts;
  const { inject, ...options } = first as InjectOptions;
  return { handle: second, inject, options } as Parts;
}
