import type { Message } from 'pulsar-client';

/** A ledger, an entry, a partition and a place in the batch, which is -1 outside one. */
const BATCH_MEMBER = /^\((\d+,\d+,-?\d+),(\d+)\)$/;
/** A batch with nothing unfinished may still have members to come, or a second copy on its way. */
const MOST_BATCHES = { unfinished: 10_000, finished: 1000 };

interface Batch {
  readonly done: Set<number>;
  readonly unfinished: Set<number>;
  /** The place of the member that came last. */
  last: number;
}

export interface Membership {
  /** `unknown` is a member that this consumer sees for the first time, whatever its batch has been through. */
  readonly history: 'done' | 'unfinished' | 'unknown';
  finish(): void;
}

/**
 * Remembers which members of recent batches are done with. A broker stores a batch as one entry, and delivers all of it
 * again for one that was not acknowledged, unless it is set to keep track of the members itself.
 */
export class Batches {
  readonly #known = { unfinished: new Map<string, Batch>(), finished: new Map<string, Batch>() };

  /** @returns nothing for a message that is in no batch. */
  receive(message: Message): Membership | undefined {
    const [, entry, place] = BATCH_MEMBER.exec(message.getMessageId().toString()) ?? [];
    if (entry === undefined) return undefined;
    const [key, index] = [`${message.getTopicName()} ${entry}`, Number(place)];
    const finished = this.#known.finished.get(key);
    // A finished batch that comes as new is replayed on purpose, by a reset of the subscription.
    const isReplay = finished !== undefined && index <= finished.last && message.getRedeliveryCount() === 0;
    const batch = this.#known.unfinished.get(key) ??
      (isReplay ? undefined : finished) ?? { done: new Set(), unfinished: new Set(), last: index };
    batch.last = index;
    if (batch.done.has(index)) return { history: 'done', finish() {} };
    const history = batch.unfinished.has(index) ? 'unfinished' : 'unknown';
    batch.unfinished.add(index);
    this.#file(key, batch);
    const finish = (): void => {
      batch.unfinished.delete(index);
      batch.done.add(index);
      this.#file(key, batch);
    };
    return { history, finish };
  }

  #file(key: string, batch: Batch): void {
    const kind = batch.unfinished.size > 0 ? 'unfinished' : 'finished';
    this.#known[kind === 'finished' ? 'unfinished' : 'finished'].delete(key);
    const batches = this.#known[kind].set(key, batch);
    if (batches.size > MOST_BATCHES[kind]) batches.delete(batches.keys().next().value as string);
  }
}
