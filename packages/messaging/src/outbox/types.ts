import type { Token, Transactions } from '@tenon/core';
import type { ChannelEmitter } from '../flow/emitter.js';
import type { Message } from '../message.js';

export type OutboxStore = ReturnType<Transactions['outbox']>;
export type OutboxRow = Awaited<ReturnType<OutboxStore['claim']>>[number];
export type OutboxReturn = Parameters<OutboxStore['giveBack']>[1][number];

/** How many messages a channel's outbox holds: `waiting`, `delayed` and `setAside`, and the `age` of the oldest that waits. */
export type OutboxBacklog = Awaited<ReturnType<OutboxStore['backlog']>>;

/** A message that kept failing: its `id`, `key`, `createdAt`, number of `failures` and last `error`. */
export type SetAsideMessage = Awaited<ReturnType<OutboxStore['listSetAside']>>[number];

/** Where an outbox is, and what it stores. */
export interface OutboxOptions {
  /** The data source whose transactions the sends join. The default is the app's default one. */
  source?: string | undefined;
  /** Tokens of your own whose metadata is stored with each message, as JSON and under the token's name. */
  metadata?: readonly Token<unknown>[] | undefined;
}

/** How one message leaves an outbox. */
export interface OutboxSendOptions {
  /** Messages with the same key are delivered in the order of their commits. It outranks the message's `OrderKey`. */
  key?: string | undefined;
  /** It is not sent before this time, by the database's clock. A number is milliseconds since 1970. */
  notBefore?: Date | number | undefined;
}

/** Sends to a channel by way of a table, so that a message commits or rolls back with the transaction around it. */
export interface OutboxEmitter<T = unknown> extends ChannelEmitter<T> {
  /**
   * Resolves once the running transaction has taken the message, which it does even if this is not awaited. If the row
   * cannot be inserted, the transaction fails. With no transaction, it resolves once the row has committed by itself.
   * @throws `TENON_MESSAGING_BAD_PAYLOAD` at once, for what the outbox cannot store unchanged.
   * @throws `TENON_MESSAGING_CLOSED` at once, if the channel does not run.
   */
  send(item: T | Message<T>, options?: OutboxSendOptions): Promise<void>;
  /** The same as `send`, since an outbox always has room. */
  sendWhenReady(
    item: T | Message<T>,
    options?: OutboxSendOptions & {
      /** If it is already aborted, nothing is sent and the promise rejects. There is no wait that it could cancel. */
      signal?: AbortSignal | undefined;
    },
  ): Promise<void>;
  /** Counts the channel's rows, of all replicas. */
  backlog(): Promise<OutboxBacklog>;
  /** The messages that kept failing, the oldest first. */
  listSetAside(options?: {
    /** How many messages to list at most. The default is 100. */
    limit?: number | undefined;
  }): Promise<SetAsideMessage[]>;
  /** Gives a message that was set aside a new round of attempts. @returns whether there was one with this id. */
  retry(id: string): Promise<boolean>;
  /** Does the same for all of them. @returns how many there were. */
  retryAll(): Promise<number>;
  /** Deletes a message that was set aside. @returns whether there was one with this id. */
  discard(id: string): Promise<boolean>;
}
