import type { AnyFunction, Token } from '@tenon/core';
import type { Dependencies } from '@tenon/core/support';
import type { Declared } from './definition.js';
import type { ArgsOf, Returned } from './inference.js';
import type {
  Arguments,
  Awaitable,
  Declaration,
  Injecting,
  InjectOptions,
  NoArguments,
  OperationOptions,
  ResolverContext,
} from './operations.js';

/** What the resolver of a subscription with `from` gets. Its `signal` fires when the subscription ends. */
export interface SubscriptionContext<Event> extends ResolverContext {
  /** This subscriber's copy of what the source gives from now on. It ends when the client leaves. */
  readonly events: AsyncIterable<Event>;
}

export interface FedOptions<Args extends Arguments, Event> extends OperationOptions<Args> {
  /** A source that all subscribers share: an async iterable, or a token for one, such as `channelStream('prices')`. */
  readonly from: AsyncIterable<Event> | Token<AsyncIterable<Event>>;
}

type Results<T> = Awaitable<AsyncIterable<Returned<T> | Error>>;

export type SubscriptionResolver<Args, T> = (args: ArgsOf<Args>, context: ResolverContext) => Results<T>;
export type FedResolver<Args, T, Event> = (args: ArgsOf<Args>, context: SubscriptionContext<Event>) => Results<T>;

/** A field of `Subscription` with its resolver. It stands in an API beside the other operations. */
export interface SubscriptionOperation extends Declaration {
  readonly kind: 'subscription';
  readonly resolve: AnyFunction;
}

interface SubscriptionFunction {
  <T extends Declared>(result: T, resolve: NoInfer<SubscriptionResolver<NoArguments, T>>): SubscriptionOperation;
  <T extends Declared>(result: T, options: NoInfer<FedOptions<NoArguments, Returned<T>>>): SubscriptionOperation;
  <T extends Declared, Event, Args extends Arguments = NoArguments, const D extends Dependencies = never>(
    result: T,
    options: FedOptions<Args, Event> & InjectOptions<D>,
    resolve: NoInfer<Injecting<FedResolver<Args, T, Event>, D>>,
  ): SubscriptionOperation;
  <T extends Declared, Args extends Arguments = NoArguments, const D extends Dependencies = never>(
    result: T,
    options: OperationOptions<Args> & InjectOptions<D>,
    resolve: NoInfer<Injecting<SubscriptionResolver<Args, T>, D>>,
  ): SubscriptionOperation;
}

const everyEvent = (_args: unknown, { events }: SubscriptionContext<unknown>): unknown => events;

/**
 * A field of `Subscription`. Its resolver gives an async iterable, and each item is sent to the client. With `from` and
 * no resolver, each event of the source is.
 *
 * @example
 * const api = {
 *   prices: subscription(Price, { from: channelStream<Quote>('prices') }),
 *   countdown: subscription(t.int, async function* () { yield* [3, 2, 1]; }),
 * };
 */
export const subscription: SubscriptionFunction = (result: Declared, first: unknown, second?: unknown) => {
  const [options, resolve] = typeof first === 'function' ? [{}, first] : [first, second];
  const fallback = 'from' in Object(options) ? everyEvent : undefined;
  return { kind: 'subscription', result, options, resolve: resolve ?? fallback } as SubscriptionOperation;
};
