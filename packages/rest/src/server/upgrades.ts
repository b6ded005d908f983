import { type IncomingMessage, Server, ServerResponse } from 'node:http';
import { Server as NetServer, type Socket } from 'node:net';
import { type Logger, type Problems, TenonError, type UpgradeHandler } from '@tenon/core';
import { isThenable, requireKnownHooks, splitUrl } from '@tenon/core/support';
import { sendUnavailable } from '../app/unavailable.js';
import { Exchange } from '../exchange.js';
import { HttpError } from '../http-error.js';
import type { Plan } from '../plan.js';
import { mayHaveBody } from '../request/body-bytes.js';
import { createFail, type Fail } from '../response/failures.js';
import { createSend } from '../response/send.js';
import { NO_SELECTION } from '../routing/selection.js';
import { clientCertificateOf } from './client-certificate.js';
import { closeIfLast, lingerOnClose } from './last-answer.js';

export interface UpgradeOptions {
  /** Take over the connections that ask for another protocol, such as WebSocket. */
  upgrades?: readonly UpgradeHandler[];
}

/** Gets the socket of a request, once Node has let go of it. */
export type Taker = (socket: Socket, head: Buffer) => void;

const badHandler = (message: string): TenonError => new TenonError('TENON_REST_BAD_UPGRADE', message);

/** What is wrong goes to `problems`. */
export function checkUpgradeHandlers(handlers: readonly UpgradeHandler[], problems: Problems): void {
  for (const [index, handler] of handlers.entries()) problems.attempt(`upgrades[${index}]`, () => check(handler));
}

function check(handler: UpgradeHandler): void {
  const { protocol, handle, accepts = handle } = Object(handler);
  const isNamed = typeof protocol === 'string' && /^[^\s,]+$/.test(protocol);
  if (!isNamed || typeof handle !== 'function' || typeof accepts !== 'function') {
    throw badHandler('It needs one "protocol", such as "websocket", and a function "handle". It may have "accepts".');
  }
  requireKnownHooks(handler, ['protocol', 'accepts', 'handle'], badHandler);
  // Bun's server gives every upgrade to the listener, with a socket that cannot be written to.
  if (!(Server.prototype instanceof NetServer))
    throw badHandler('This runtime cannot hand a socket over. Run on Node.');
}

/** The handlers of a port, and the sockets that they have taken. */
export class Upgrades {
  readonly #handlers: readonly UpgradeHandler[];
  readonly #plan: Plan;
  readonly #logger: Logger;
  readonly #fail: Fail;
  readonly #hasStarted: () => boolean;
  /** The listeners for a stop, by open socket. */
  readonly #open = new Set<(() => void)[]>();
  #isStopping = false;

  constructor(handlers: readonly UpgradeHandler[], plan: Plan, hasStarted: () => boolean = () => true) {
    this.#handlers = handlers;
    this.#plan = plan;
    this.#logger = plan.logger;
    this.#fail = createFail(plan, createSend({ ...plan, filters: [] }));
    this.#hasStarted = hasStarted;
  }

  /** Gives `undefined` for a request that is to be served as an ordinary one. */
  takerOf(request: IncomingMessage): Taker | undefined {
    if (!this.#hasStarted() || !canUpgrade(request)) return undefined;
    const offered = (request.headers.upgrade ?? '').split(',').map((name) => name.trim().toLowerCase());
    try {
      const handler = this.#handlers.find(
        (one) => offered.includes(one.protocol.toLowerCase()) && accepts(one, request),
      );
      return handler && ((socket, head) => void this.#hand(handler, request, socket, head));
    } catch (error) {
      return (socket) => this.#refuse(request, socket, error);
    }
  }

  stop(): void {
    this.#isStopping = true;
    for (const listeners of this.#open) for (const listener of listeners.splice(0)) listener();
  }

  async #hand(handler: UpgradeHandler, request: IncomingMessage, socket: Socket, head: Buffer): Promise<void> {
    if (this.#isStopping) return sendUnavailable(request, lastResponseTo(request, socket), 'stopping');
    const listeners: (() => void)[] = [];
    this.#open.add(listeners);
    socket.once('close', () => this.#open.delete(listeners));
    const onStop = (listener: () => unknown): void => {
      const tell = (): void => void (async () => listener())().catch((error) => this.#cut(request, socket, error));
      if (this.#isStopping) tell();
      else listeners.push(tell);
    };

    const { bytesWritten } = socket;
    const { clientAddress } = new Exchange(request, new ServerResponse(request), this.#plan);
    const clientCertificate = clientCertificateOf(request);
    try {
      await handler.handle({ request, socket, head, clientAddress, clientCertificate, onStop });
    } catch (error) {
      if (socket.writable && socket.bytesWritten === bytesWritten) this.#refuse(request, socket, error);
      else this.#cut(request, socket, error);
    }
  }

  #refuse(request: IncomingMessage, socket: Socket, error: unknown): void {
    const exchange = new Exchange(request, lastResponseTo(request, socket), this.#plan);
    exchange.selection = NO_SELECTION;
    void this.#fail(exchange, error);
  }

  #cut(request: IncomingMessage, socket: Socket, err: unknown): void {
    // A refusal that comes after the client has left is no fault.
    const isFault = socket.writable || !(err instanceof HttpError && err.status < 500);
    socket.destroy();
    if (!isFault) return;
    this.#logger.error({ err, path: splitUrl(request.url).path }, 'An upgrade handler failed');
  }
}

/** HTTP/1.0 has no upgrades (RFC 9110, 7.8), and a body would be taken for the first bytes of the new protocol. */
function canUpgrade(request: IncomingMessage): boolean {
  return request.httpVersion === '1.1' && request.headers.host !== undefined && !mayHaveBody(request);
}

function accepts(handler: UpgradeHandler, request: IncomingMessage): boolean {
  const answer: unknown = handler.accepts ? handler.accepts(request) : true;
  if (!isThenable(answer)) return Boolean(answer);
  answer.then(undefined, () => {});
  throw badHandler('"accepts" must answer at once. To refuse later, throw from "handle".');
}

function lastResponseTo(request: IncomingMessage, socket: Socket): ServerResponse {
  const response = new ServerResponse(request);
  closeIfLast(response, () => true);
  lingerOnClose(socket);
  response.once('finish', () => socket.resume().destroySoon()).assignSocket(socket);
  return response;
}
