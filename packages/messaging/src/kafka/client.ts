// What the connector needs of a driver. Records and batches have the shapes that both drivers share.

export interface TopicPartition {
  readonly topic: string;
  readonly partition: number;
}

export interface Position extends TopicPartition {
  readonly offset: string;
}

export interface TopicOffsets {
  readonly topic: string;
  readonly partitions: readonly { partition: number; offset: string }[];
}

export const keyOf = ({ topic, partition }: TopicPartition): string => `${topic}/${partition}`;

export interface FetchedRecord {
  readonly key: Buffer | null;
  readonly value: Buffer | null;
  readonly offset: string;
  readonly timestamp: string;
  readonly headers?: Readonly<Record<string, unknown>> | undefined;
}

export interface Fetched {
  readonly batch: TopicPartition & { readonly messages: readonly FetchedRecord[] };
  /** What is not resolved is fetched again. */
  resolveOffset(offset: string): void;
  heartbeat(): Promise<void>;
  pause(): () => void;
  isRunning(): boolean;
  isStale(): boolean;
}

export interface OutgoingRecord {
  readonly topic: string;
  readonly partition: number | undefined;
  readonly key: Buffer | null;
  readonly value: Buffer | null;
  readonly timestamp: string;
  readonly headers: Record<string, Buffer[]>;
}

export interface ConsumerSettings {
  readonly topics: readonly string[] | RegExp;
  readonly fromBeginning: boolean;
  readonly protocol: 'classic' | 'consumer';
  /** Under the names that both drivers give them. */
  readonly group: {
    readonly groupId: string;
    readonly sessionTimeout: number;
    readonly heartbeatInterval: number;
    readonly maxWaitTimeInMs: number;
    readonly maxBytesPerPartition: number;
    readonly metadataMaxAge: number;
    readonly readUncommitted: boolean;
  };
}

export interface ProducerSettings {
  /** Where records go that name no topic. One that is not chosen is the channel's name, and may never be used. */
  readonly usualTopic?: { readonly name: string; readonly isChosen: boolean };
  readonly acks: number;
  readonly isCompressed: boolean;
  readonly maxRequestSize: number;
  /** For how long a record is retried. */
  readonly deliveryTimeoutMs: number;
}

export interface GroupEvents {
  fetched(fetched: Fetched): Promise<void>;
  assigned(partitions: readonly TopicPartition[]): void;
  /** The last moment at which a commit may be accepted for them. */
  revoking(partitions: readonly TopicPartition[]): Promise<void>;
  /** They may be another member's already. */
  forfeited(partitions: readonly TopicPartition[]): void;
}

/** For one attempt to connect. `close` may come at any time, ends in bounded time and does not reject. */
export interface Client {
  start(): Promise<void>;
  close(): Promise<void>;
}

export interface Consumer extends Client {
  /** How long a batch may wait for demand before its partition must be paused. */
  readonly patienceMs: number;
  /** Resolves once the broker has taken them. */
  commit(positions: Position[]): Promise<void>;
  /** What the group has committed, for at least these partitions. A partition without an offset has none of 0 or more. */
  offsets(partitions: readonly TopicPartition[]): Promise<TopicOffsets[]>;
}

/** Once started, it outlasts outages, and keeps its records through them. */
export interface Producer extends Client {
  /** Rejects unless a broker answers, and lets it in. */
  check(): Promise<void>;
  /** Records of a partition are written in the order of the calls. */
  send(record: OutgoingRecord): Promise<unknown>;
}

export type Lost = (reason: unknown) => void;

export interface Driver {
  consumer(settings: ConsumerSettings, events: GroupEvents, lost: Lost): Consumer;
  /** @param onDoubt is called when the brokers may be gone. */
  producer(settings: ProducerSettings, onDoubt: () => void): Producer;
}

/** How long leaving a group, or a last commit, may take. */
export const FAREWELL_MS = 5000;
