import { IncomingMessage, type Server, type ServerOptions } from 'node:http';
import type { Socket } from 'node:net';
import type { Taker } from './upgrades.js';

const ASKS = Symbol('asks for an upgrade');
const TAKER = Symbol('taker');

export interface UpgradeGate {
  readonly options: ServerOptions;
  attach(server: Server, onUpgraded: (socket: Socket) => void): void;
}

/**
 * Once a server listens for upgrades, Node gives it every request that asks for one, such as curl's for `h2c`, and stops
 * parsing the connection. It goes by `request.upgrade`, which here is true only if the request has a taker.
 * `shouldUpgradeCallback` does the same, but Node 20 lacks it.
 */
export function createUpgradeGate(takerOf: (request: IncomingMessage) => Taker | undefined): UpgradeGate {
  class GatedRequest extends IncomingMessage {
    // Only declared, since Node's constructor already sets `upgrade`.
    declare [ASKS]: boolean | null;
    declare [TAKER]: Taker | undefined;

    // Node sets it before the headers, and reads it after them.
    get upgrade(): boolean {
      if (!this[ASKS] || !this.method) return false;
      if (this.method === 'CONNECT') return true;
      this[TAKER] ??= takerOf(this);
      this[ASKS] = this[TAKER] !== undefined;
      return this[ASKS];
    }

    set upgrade(asks: boolean | null) {
      this[ASKS] = asks;
    }
  }

  return {
    options: { IncomingMessage: GatedRequest as typeof IncomingMessage },
    attach(server, onUpgraded) {
      server.on('upgrade', (request: GatedRequest, socket: Socket, head: Buffer) => {
        // Node has taken its own listeners off, so a reset would end the process, and a client's end would be ignored.
        socket.on('error', () => {});
        socket.allowHalfOpen = false;
        onUpgraded(socket);
        request[TAKER]?.(socket, head);
      });
    },
  };
}
