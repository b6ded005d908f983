import type { SharedState } from '../../ports/shared-state-types.js';
import type { Link, LinkEvents } from './link-keeper.js';

/**
 * A provider's connection to its server. Keys and topics are at most 200 characters of printable ASCII, values and
 * messages are well-formed text without NUL, and each `ttl` is a whole number.
 */
export interface StateLink extends Link, Omit<SharedState, 'isShared' | 'subscribe'> {
  /** Resolves once the topic's messages go to `onMessage`, and no earlier ones will. */
  listen(topic: string): Promise<unknown>;
  unlisten(topic: string): Promise<unknown>;
  /** Resolves once the way by which messages come has shown that it works. */
  checkListening(): Promise<unknown>;
  /** Whether an operation's failure means that no other would succeed. */
  isBrokenBy(error: unknown): boolean;
  /** How messages come, for the console. */
  readonly delivery: string;
}

/** What a `StateLink` is given when it is made: its namespace, and where to deliver messages. */
export interface StateLinkEvents extends LinkEvents {
  /** In the form of a key, and without a colon. */
  readonly namespace: string;
  onMessage(topic: string, text: string): void;
}

/** What a provider of the shared state, such as Redis, tells `ServerState` about its server. */
export interface StateServer {
  /** Such as `Redis`. */
  readonly kind: string;
  /** Host and port, or the file. It holds no secret. */
  readonly address: string;
  createLink(events: StateLinkEvents): StateLink;
  /** Whether a failure to connect would stay with nothing changed here, as that of a wrong password does. */
  isLasting(error: unknown): boolean;
}
