/** A message as a database keeps it. Only its sender can read the body. */
export interface OutboxMessage {
  readonly id: string;
  /** Messages with the same key are claimed in the order of their commits, and by one holder at a time. */
  readonly key: string | undefined;
  readonly body: Uint8Array;
}

export interface OutboxRow extends OutboxMessage {
  /** It names the row. */
  readonly position: string;
  readonly failures: number;
}

/** What became of a claimed row that was not sent. Without an `error`, nothing counts against it. */
export interface OutboxReturn {
  readonly position: string;
  readonly error?: string | undefined;
  /** The milliseconds for which the row, and with it its key, is not claimed again. With `never`, it is set aside. */
  readonly retryIn: number | 'never';
}

/** How many messages a channel's outbox holds. */
export interface OutboxBacklog {
  /** Those that are due, and not yet confirmed. */
  readonly waiting: number;
  readonly delayed: number;
  readonly setAside: number;
  /** For how many milliseconds the oldest waiting message has been due, or 0. */
  readonly age: number;
}

/** A message that kept failing. */
export interface SetAsideMessage {
  readonly id: string;
  readonly key: string | undefined;
  readonly createdAt: Date;
  readonly failures: number;
  /** The message of the last error. */
  readonly error: string;
}

export interface OutboxOptions {
  /** The data source, by default the app's default one. */
  readonly source?: string | undefined;
  /** Keeps apart the rows of services that share a database. */
  readonly namespace: string;
  /** The name of the channel that the messages are for. */
  readonly channel: string;
}

/** The rows of one channel. Only `add` heeds the running call. All times are those of the database's clock. */
export interface OutboxStore {
  /** Makes the table if it is missing. Call it once the `connections` stage has passed. */
  open(): Promise<void>;
  /**
   * Joins the running transaction before it returns, so a failure fails the commit. With none, it commits by itself, in the
   * order of the calls. `onCommit` is also called if the commit was not answered, with `false`.
   * @throws at once, if the running transaction is that of another data source.
   */
  add(message: OutboxMessage, notBefore: number | undefined, onCommit: (isSure: boolean) => void): Promise<void>;
  /** Takes the first rows that are due, for `lease` milliseconds. It leaves out each key of which a row is held. */
  claim(holder: string, limit: number, lease: number): Promise<OutboxRow[]>;
  renew(holder: string, positions: readonly string[], lease: number): Promise<void>;
  /** Deletes rows that were sent, whoever holds them now. */
  remove(positions: readonly string[]): Promise<void>;
  /** It passes over rows that another holder has taken since. */
  giveBack(holder: string, rows: readonly OutboxReturn[]): Promise<void>;
  /** Makes delayed rows due whose time has come. @returns the milliseconds until the next delay or hold ends. */
  advance(): Promise<number | undefined>;
  backlog(): Promise<OutboxBacklog>;
  /** The oldest first. */
  listSetAside(limit: number): Promise<SetAsideMessage[]>;
  /** Makes the set-aside rows with this id due again, or else all. @returns how many. */
  retry(id: string | undefined): Promise<number>;
  /** Deletes the set-aside rows with this id. @returns how many. */
  discard(id: string): Promise<number>;
}

/** Keeps messages until they are sent. */
export interface OutboxKeeper {
  /** It opens nothing. @throws if there is no such data source, or it cannot keep an outbox. */
  outbox(options: OutboxOptions): OutboxStore;
}
