import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerOptions, type ServerResponse } from 'node:http';
import { type AddressInfo, Server as NetServer, type Socket } from 'node:net';
import { detached, StartupError } from '@tenon/core';
import type { Dispatch } from '../dispatcher.js';
import { authorityOf } from '../response/location.js';
import type { ListenSettings } from '../settings.js';
import { createBatcher } from './batches.js';

export interface Server {
  /** Such as `http://127.0.0.1:8080`, with the port that was really opened. */
  readonly url: string;
  /** Lets running requests finish, and cuts what is left after `shutdownTimeout`. Safe to call twice. */
  close(): Promise<void>;
}

const LOOPBACK_FOR: Readonly<Record<string, string>> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** `portKey` is the key or option that sets the port. `onDrain` ends the responses that would never end. */
export async function listen(
  dispatch: Dispatch,
  settings: ListenSettings,
  portKey: string,
  onDrain?: () => void,
): Promise<Server> {
  /** Every connection, with its latest response. */
  const connections = new Map<Socket, ServerResponse | undefined>();
  const enqueue = createBatcher();
  let running = 0;
  let closing: Promise<void> | undefined;
  let onProgress: (() => void) | undefined;

  function settled(): void {
    running--;
    onProgress?.();
  }

  function accept(request: IncomingMessage, response: ServerResponse): void {
    connections.set(request.socket, response);
    if (closing) response.setHeader('connection', 'close');
    running++;
    enqueue(() => {
      const pending = dispatch(request, response);
      if (!pending) return settled();
      pending.then(settled, () => {
        response.destroy();
        settled();
      });
    });
  }

  const server = createServer(timeoutsOf(settings), accept);
  server.on('checkContinue', (request, response) => {
    continueOnRead(request, response);
    accept(request, response);
  });
  server.on('connection', (socket) => {
    connections.set(socket, undefined);
    socket.once('close', () => {
      connections.delete(socket);
      onProgress?.();
    });
  });

  async function waitUntil(isDone: () => boolean, limit: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      timer = setTimeout(resolve, limit);
      onProgress = () => isDone() && resolve();
      onProgress();
    });
    clearTimeout(timer);
  }

  async function drain(): Promise<void> {
    // The close() of node:http would also cut a response that has ended but is not yet sent.
    NetServer.prototype.close.call(server);
    for (const [socket, response] of connections) closeWhenIdle(socket, response);
    onDrain?.();
    await waitUntil(() => connections.size === 0 && running === 0, settings.shutdownTimeout);
    await Promise.all(
      [...connections.keys()].map((socket) => new Promise((done) => socket.destroy().on('close', done))),
    );
    server.close();
  }

  try {
    // Requests must not inherit the caller or deadline of whoever started the server.
    await detached(() => once(server.listen(settings.port, settings.host), 'listening'));
  } catch (error) {
    throw cannotListen(settings, portKey, error as NodeJS.ErrnoException);
  }
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${authorityOf(LOOPBACK_FOR[bound.address] ?? bound.address, bound.port)}`,
    close() {
      closing ??= drain();
      return closing;
    },
  };
}

function timeoutsOf({ headersTimeout, requestTimeout, keepAliveTimeout }: ListenSettings): ServerOptions {
  const shortest = Math.min(headersTimeout || Infinity, requestTimeout || Infinity);
  return {
    keepAliveTimeout,
    requestTimeout,
    headersTimeout: Math.min(headersTimeout, requestTimeout || Infinity),
    // Node looks for slow clients only this often.
    connectionsCheckingInterval: Math.ceil(Math.min(shortest / 4, 5000)),
  };
}

/** Asks for the body only when something reads it, so that a client which is refused does not send it at all. */
function continueOnRead(request: IncomingMessage, response: ServerResponse): void {
  function invite(event = 'data'): void {
    if (event !== 'data' && event !== 'readable') return;
    request.off('newListener', invite).off('resume', invite);
    if (!response.headersSent) response.writeContinue();
  }
  request.on('resume', invite).on('newListener', invite);
}

function closeWhenIdle(socket: Socket, response: ServerResponse | undefined): void {
  if (!response || response.writableFinished) socket.destroy();
  else if (response.headersSent) response.once('finish', () => socket.destroySoon());
  else response.setHeader('connection', 'close');
}

function cannotListen({ host, port }: ListenSettings, portKey: string, cause: NodeJS.ErrnoException): StartupError {
  if (cause.code === 'EADDRINUSE') {
    const message = `Port ${port} on ${host} is taken. Stop what is using it, or set "${portKey}" to another port.`;
    return new StartupError([{ code: 'TENON_REST_PORT_TAKEN', where: portKey, message, cause }]);
  }
  const message = `Cannot listen on port ${port} of ${host} (${cause.code}). Check the host and the port.`;
  return new StartupError([{ code: 'TENON_REST_CANNOT_LISTEN', where: portKey, message, cause }]);
}
