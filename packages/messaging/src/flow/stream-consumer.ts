import { detached } from '@tenon/core';
import type { Channel, Stage } from './channel.js';
import type { Intake } from './intake.js';
import { isStream, Outlet } from './outlet.js';
import { Subscription } from './subscription.js';

/** Calls a method once, with its whole channel. With an outgoing channel, it is a processor. */
export class StreamConsumer implements Stage {
  readonly input: Channel;
  readonly output: Channel | undefined;
  readonly #intake: Intake;
  readonly #call: (items: AsyncIterable<unknown>) => unknown;
  readonly #outlet: Outlet | undefined;
  #items: Subscription | undefined;
  #isRunning = false;
  #hasLeft = false;

  constructor(intake: Intake, call: (items: AsyncIterable<unknown>) => unknown, output?: Channel) {
    this.input = intake.channel;
    this.output = output;
    this.#intake = intake;
    this.#call = call;
    this.#outlet = output && new Outlet(output, () => this.#leave());
  }

  /** It is idle only while it waits for an item. */
  get isBusy(): boolean {
    return this.#isRunning && this.#items?.demand === 0;
  }

  start(): void {
    if (this.input.ending?.state === 'disabled' || this.#hasLeft) return;
    const items = new Subscription(this.#intake);
    this.#items = items;
    this.#isRunning = true;
    // Later, so that all of a broadcast's receivers are there before the first asks.
    queueMicrotask(() => detached(() => this.#run(items)));
  }

  finish(): void {
    this.#items?.return();
  }

  async #run(items: Subscription): Promise<void> {
    try {
      const result = await this.#call(items);
      if (this.#outlet) await forward(this.#outlet, result);
      await items.settle();
      if (this.#outlet) this.output?.removeUpstream(this.#outlet);
    } catch (error) {
      await items.settle({ error });
      this.input.fail(error);
      this.output?.end('failed', error);
    }
    this.#leave();
    this.#isRunning = false;
  }

  #leave(): void {
    if (this.#hasLeft) return;
    this.#hasLeft = true;
    this.input.removeDownstream(this.output);
    this.finish();
  }
}

async function forward(outlet: Outlet, result: unknown): Promise<void> {
  if (!isStream(result)) return outlet.putResult(result);
  await outlet.wanted();
  for await (const item of result) {
    await outlet.putResult(item);
    await outlet.wanted();
    if (outlet.channel.ending) return;
  }
}
