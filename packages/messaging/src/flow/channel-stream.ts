import { TenonError } from '@tenon/core';
import type { Channel, Stage } from './channel.js';
import type { Intake } from './intake.js';
import { Subscription } from './subscription.js';

/** A channel as an async iterable for ordinary code. Each loop over it is a subscription. */
export class ChannelStream implements Stage {
  readonly #channel: Channel;

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  get isBusy(): boolean {
    return this.#channel.receivers.some((receiver) => receiver instanceof Subscription && receiver.isBusy);
  }

  readBy(intake: Intake): AsyncIterable<unknown> {
    const channel = this.#channel;
    return {
      [Symbol.asyncIterator]() {
        if (channel.broadcasts || channel.ending || channel.receivers.length === 0) return new Subscription(intake);
        const message = `The channel "${channel.name}" has a reader already. Let it broadcast, or read it once.`;
        throw new TenonError('TENON_MESSAGING_SECOND_READER', message);
      },
    };
  }
}
