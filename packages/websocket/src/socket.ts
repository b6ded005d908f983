import type { IncomingMessage } from 'node:http';
import type { Principal } from '@tenon/core';

/** The types of one endpoint. `socketEndpoint` infers them. */
export interface SocketTypes {
  readonly params: Readonly<Record<string, string>>;
  readonly incoming: unknown;
  readonly outgoing: unknown;
  readonly principal: Principal | undefined;
}

/** What is known of a client before its connection opens. */
export interface Handshake<T extends SocketTypes = SocketTypes> {
  /** Unique among all replicas. The request id of each message begins with it. */
  readonly id: string;
  /** The path's variables, decoded. */
  readonly params: T['params'];
  readonly query: URLSearchParams;
  /** The verified caller. An endpoint with `roles` always has one. */
  readonly principal: T['principal'];
  /** The request that asked for the upgrade. */
  readonly request: IncomingMessage;
  /** The peer's address, or under rest's `trustProxy` the one that the proxies vouch for. */
  readonly clientAddress: string | undefined;
  /** For whatever the handlers want to keep about this connection. */
  readonly properties: Map<unknown, unknown>;
}

/** One client's connection. It may be kept and used outside the handlers. Once it has closed, it can only broadcast. */
export interface Socket<T extends SocketTypes = SocketTypes> extends Handshake<T> {
  /** The subprotocol that was agreed on, if any. */
  readonly protocol: string | undefined;
  readonly isOpen: boolean;
  /** Fires when the connection has closed. */
  readonly signal: AbortSignal;
  /** Sends a message. One that does not fit the `outgoing` schema is logged, and closes the connection with 1011. */
  send(message: T['outgoing']): void;
  /**
   * Sends a message to all who have the same path variables, on every replica, and also to this client unless
   * `exceptSelf` is set. It never rejects, so it need not be awaited.
   * @returns whether the message was passed on to the other replicas.
   */
  broadcast(
    message: T['outgoing'],
    options?: {
      /** Leaves out this socket's own client. */
      readonly exceptSelf?: boolean;
    },
  ): Promise<boolean>;
  /** Resolves once the client has caught up, or has gone. Await it between the messages of a long series. */
  drained(): Promise<void>;
  /** Closes after what has been sent, by default with 1000. No further message of the client's is handled. */
  close(code?: number, reason?: string): void;
}

/** How a connection ended, in the words of the side that ended it. 1006 means that it broke off. */
export interface SocketClose {
  readonly code: number;
  readonly reason: string;
}

/** Handlers that get the values of their dependencies as a further, last argument. */
export type InjectedHandlers<T extends SocketTypes, Values> = {
  [Name in keyof SocketHandlers<T>]?: NonNullable<SocketHandlers<T>[Name]> extends (...args: infer Args) => infer Result
    ? (...args: [...Args, dependencies: Values]) => Result
    : never;
};

/** What an endpoint does. For one connection, each call waits for the promise of the one before. */
export interface SocketHandlers<T extends SocketTypes = SocketTypes> {
  /** Runs before the upgrade, after the check of the roles. Any result but `true` refuses the client with 403. */
  authorize?: (handshake: Handshake<T>) => boolean | Promise<boolean>;
  onOpen?: (socket: Socket<T>) => unknown;
  /** Gets what the `incoming` schema gave. Without this handler, a message closes the connection with 1003. */
  onMessage?: (message: T['incoming'], socket: Socket<T>) => unknown;
  /** Gets an `InvalidMessageError`, or what `onMessage` threw. The connection stays open unless this throws too. */
  onError?: (error: unknown, socket: Socket<T>) => unknown;
  /** The client may have missed broadcasts of other replicas, so send it the present state. */
  onMissed?: (socket: Socket<T>) => unknown;
  /** The last call, made once for each connection that has opened. */
  onClose?: (close: SocketClose, socket: Socket<T>) => unknown;
}
