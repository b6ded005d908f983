import type { AnyFunction, Class, InterceptorDefinition } from '@tenon/core';
import { callWithGuest, interceptorsOf, methodsOf, nameOf, originalOf } from '@tenon/core/support';
import { type ChannelHandler, type End, type IncomingOptions, Incomings, Outgoings } from '../endpoints.js';
import { wiringError } from '../errors.js';
import type { Acknowledgment } from '../flow/intake.js';

/** A method or a function on a channel. */
export interface Method extends Pick<ChannelHandler, 'incoming' | 'outgoing'> {
  readonly label: string;
  /** Without its interceptors. */
  readonly original: AnyFunction;
  call(input: unknown): unknown;
  /** Calls it with one more step among its interceptors. */
  callWithGuest(input: unknown, guest: Parameters<typeof callWithGuest>[3]): unknown;
  interceptors(): InterceptorDefinition[];
}

export function hasChannels(type: Class): boolean {
  return [Incomings, Outgoings].some((marks) => marks.on(type).length + marks.onMethods(type).length > 0);
}

export function channelMethodsOf(type: Class, instance: () => object): Method[] {
  if (Incomings.on(type).length + Outgoings.on(type).length > 0) {
    throw wiringError('@Incoming and @Outgoing go on methods, not on a class.');
  }
  return [...methodsOf(type)].flatMap(([name, method]): Method | [] => {
    const label = `${nameOf(type)}.${name}`;
    const [[incoming, ...moreIn], [outgoing, ...moreOut]] = [Incomings.on(method), Outgoings.on(method)];
    if (moreIn.length + moreOut.length > 0) {
      throw wiringError(`${label} may have one @Incoming and one @Outgoing. Use a method for each channel.`);
    }
    if (!incoming && !outgoing) return [];
    return {
      label,
      incoming,
      outgoing,
      original: originalOf(method),
      call(input) {
        const target = instance();
        return Reflect.get(target, name).call(target, input);
      },
      callWithGuest(input, guest) {
        const target = instance();
        return callWithGuest(Reflect.get(target, name), target, [input], guest);
      },
      interceptors: () => interceptorsOf(type, name),
    };
  });
}

/** @param bound is the handler's function, with its interceptors bound to the app. */
export function functionMethodOf(
  label: string,
  handler: ChannelHandler,
  bound: (input: never, dependencies?: object) => unknown,
  dependencies: (() => object) | undefined,
): Method {
  const { incoming, outgoing, handle } = handler;
  return {
    label,
    incoming,
    outgoing,
    original: originalOf(handle),
    call: dependencies ? (input) => bound(input as never, dependencies()) : (input) => bound(input as never),
    callWithGuest: (input, guest) =>
      callWithGuest(bound, undefined, dependencies ? [input, dependencies()] : [input], guest),
    interceptors: () => interceptorsOf(handle),
  };
}

/** The strategy that a method asks for, or gets by default. */
export function acknowledgmentOf({ outgoing, original }: Method, { channel, options }: End<IncomingOptions>) {
  const { message, stream, acknowledgment, inbox } = options;
  const isGenerator = /GeneratorFunction$/.test(Reflect.get(original, Symbol.toStringTag));
  if (isGenerator && !outgoing) {
    throw wiringError(
      `It is a generator on "${channel}" that nothing reads, so it would never run. Give it an output.`,
    );
  }
  const streamsOn = Boolean(outgoing && (stream || isGenerator));
  const fallback: Acknowledgment =
    message && (!inbox || outgoing) ? 'MANUAL' : streamsOn ? 'PRE_PROCESSING' : 'POST_PROCESSING';
  if (acknowledgment === 'MANUAL' && !message) {
    throw wiringError(`It takes payloads from "${channel}", so it cannot acknowledge. Add "message: true" for MANUAL.`);
  }
  if (acknowledgment === 'POST_PROCESSING' && outgoing && (message || streamsOn)) {
    throw wiringError(`POST_PROCESSING of "${channel}" needs a processor from one payload to one result.`);
  }
  return acknowledgment ?? fallback;
}
