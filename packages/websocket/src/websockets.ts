import { type Token, token } from '@tenon/core';
import type { SocketEndpoint } from './endpoint.js';
import type { SocketTypes } from './socket.js';

/** Reaches the clients of the endpoints from anywhere, such as a REST resource or a job. */
export interface WebSockets {
  /**
   * Sends a message to the endpoint's clients on every replica: to all of them, or to those whose path variables have
   * the values in `params`.
   *
   * @returns whether it was passed on to the other replicas. This replica's clients get it in any case.
   * @throws {TenonError} `TENON_WEBSOCKET_BAD_MESSAGE` if it does not fit the `outgoing` schema.
   * @example
   * await sockets.broadcast(Chat, { text: 'Closing soon' }, { params: { room: 'lobby' } });
   */
  broadcast<T extends SocketTypes>(
    endpoint: SocketEndpoint<T>,
    message: NoInfer<T['outgoing']>,
    options?: {
      /** Reaches only the clients whose path variables have these values. A variable that is left out may have any. */
      readonly params?: NoInfer<Partial<T['params']>>;
    },
  ): Promise<boolean>;
}

/** The token for broadcasting from outside a handler. The module `websocket()` provides it. */
export const WebSockets: Token<WebSockets> = token('WebSockets');
