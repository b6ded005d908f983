import type { AnyFunction, Class } from '@tenon/core';
import { methodsOf, nameOf, originalOf } from '@tenon/core/support';
import { type ChannelHandler, type End, type IncomingOptions, Incomings, Outgoings } from '../endpoints.js';
import { wiringError } from '../errors.js';
import type { Acknowledgment } from '../flow/intake.js';

/** A method or a function on a channel. */
export interface Method extends Omit<ChannelHandler, 'handle'> {
  readonly label: string;
  /** Without its interceptors. */
  readonly original: AnyFunction;
  call(input: unknown): unknown;
}

export function hasChannels(type: Class): boolean {
  return [Incomings, Outgoings].some((marks) => marks.on(type).length + marks.onMethods(type).length > 0);
}

export function channelMethodsOf(type: Class, instance: () => object): Method[] {
  if (Incomings.on(type).length + Outgoings.on(type).length > 0) {
    throw wiringError('@Incoming and @Outgoing go on methods, not on a class.');
  }
  return [...methodsOf(type)].flatMap(([name, method]) => {
    const label = `${nameOf(type)}.${name}`;
    const [[incoming, ...moreIn], [outgoing, ...moreOut]] = [Incomings.on(method), Outgoings.on(method)];
    if (moreIn.length + moreOut.length > 0) {
      throw wiringError(`${label} may have one @Incoming and one @Outgoing. Use a method for each channel.`);
    }
    const call = (input: unknown): unknown => {
      const target = instance();
      return Reflect.get(target, name).call(target, input);
    };
    return incoming || outgoing ? { label, incoming, outgoing, original: originalOf(method), call } : [];
  });
}

/** The strategy that a method asks for, or gets by default. */
export function acknowledgmentOf({ outgoing, original }: Method, { channel, options }: End<IncomingOptions>) {
  const { message, stream, acknowledgment } = options;
  const isGenerator = /GeneratorFunction$/.test(Reflect.get(original, Symbol.toStringTag));
  if (isGenerator && !outgoing) {
    throw wiringError(
      `It is a generator on "${channel}" that nothing reads, so it would never run. Give it an output.`,
    );
  }
  const streamsOn = Boolean(outgoing && (stream || isGenerator));
  const fallback: Acknowledgment = message ? 'MANUAL' : streamsOn ? 'PRE_PROCESSING' : 'POST_PROCESSING';
  if (acknowledgment === 'MANUAL' && !message) {
    throw wiringError(`It takes payloads from "${channel}", so it cannot acknowledge. Add "message: true" for MANUAL.`);
  }
  if (acknowledgment === 'POST_PROCESSING' && outgoing && (message || streamsOn)) {
    throw wiringError(`POST_PROCESSING of "${channel}" needs a processor from one payload to one result.`);
  }
  return acknowledgment ?? fallback;
}
