import type { IncomingMessage } from 'node:http';
import type { Server, Socket } from 'node:net';
import type { Logger } from '../../context/logger.js';
import { type HttpProblem, TenonError } from '../../errors.js';
import { sendProblem } from '../../http/problem.js';
import type { UpgradeHandler } from '../../http/server-points.js';
import type { Authenticator } from '../../ports/authenticator.js';
import { peerAddressOf, schemeOf } from './forwarded.js';
import { problemOf } from './refusal.js';

/** A server of `node:http` or `node:https`. */
export type UpgradingServer = Server;

type Taker = (socket: Socket, head: Buffer) => void;
type Ask = (request: IncomingMessage) => boolean;

/**
 * Takes some upgrades from a server that is someone else's. Its other listeners never see those, whenever they were
 * added: most answer 400 or 404 to a path that they do not know. All other requests are served as they were before.
 */
export function takeUpgrades(server: UpgradingServer, takerOf: (request: IncomingMessage) => Taker | undefined): void {
  if (!(server instanceof process.getBuiltinModule('node:net').Server)) {
    const fix = 'Pass what listen() gives in Express and Koa, or fastify.server.';
    throw new TenonError('TENON_NOT_A_SERVER', `Upgrades need a server of node:http or node:https. ${fix}`);
  }
  const emit = server.emit as (...args: unknown[]) => boolean;
  server.emit = (event: string | symbol, ...args: unknown[]): boolean => {
    const take = event === 'upgrade' && takerOf(args[0] as IncomingMessage);
    if (!take) return emit.call(server, event, ...args);
    const [, socket, head] = args as [IncomingMessage, Socket, Buffer];
    // Node has taken its own listeners off, so a reset would end the process, and a client's end would be ignored.
    socket.on('error', () => {});
    socket.allowHalfOpen = false;
    take(socket, head);
    return true;
  };

  // Node tells of an upgrade only if there is a listener, and by default then takes every offer for one.
  if (!server.listeners('upgrade').includes(serveAsOrdinary)) {
    server.on('upgrade', serveAsOrdinary);
    askFirst(server, (request, askNext) => server.listenerCount('upgrade') > 1 && askNext(request));
  }
  askFirst(server, (request, askNext) => !!takerOf(request) || askNext(request));
}

/** Newer versions of Node ask before they let go of a connection. On older ones this does nothing. */
function askFirst(server: Server, ask: (request: IncomingMessage, askNext: Ask) => boolean): void {
  const asking = server as { shouldUpgradeCallback?: Ask };
  const askNext = asking.shouldUpgradeCallback?.bind(server);
  if (askNext) asking.shouldUpgradeCallback = (request) => ask(request, askNext);
}

/** With any listener, Node 20 lets go of every request that offers an upgrade, such as one to `h2c`. This hands it back. */
function serveAsOrdinary(this: Server, request: IncomingMessage, socket: Socket, head: Buffer): void {
  if (this.listenerCount('upgrade') > 1) return;
  const { method, url, httpVersion, rawHeaders } = request;
  // Node drops the headers beyond its limit, and without its Content-Length a body would pass for the next request.
  if (rawHeaders.length >= 2 * (Reflect.get(this, 'maxHeadersCount') || 1000)) {
    refuse(
      request,
      socket.on('error', () => {}),
      { status: 431 },
    );
    return;
  }
  const headers = rawHeaders.flatMap((name, index) =>
    index % 2 === 1 || name.toLowerCase() === 'upgrade' ? [] : `${name}: ${rawHeaders[index + 1]}`,
  );
  const text = [`${method} ${url} HTTP/${httpVersion}`, ...headers, '', ''].join('\r\n');
  socket.unshift(Buffer.concat([Buffer.from(text, 'latin1'), head]));
  this.emit(schemeOf(request) === 'https' ? 'secureConnection' : 'connection', socket);
}

/** Serves one handler on a server, with no app. Stopping is left to the handler's owner. */
export function attachUpgradeHandler(
  server: UpgradingServer,
  handler: UpgradeHandler,
  {
    auth,
    logger,
  }: {
    /** Supplies the challenge for a refused caller. */
    readonly auth: Authenticator | undefined;
    /** Gets each error that has no HTTP answer of its own. */
    readonly logger: Logger;
  },
): void {
  async function hand(request: IncomingMessage, socket: Socket, head: Buffer): Promise<void> {
    const clientAddress = peerAddressOf(request);
    try {
      await handler.handle({ request, socket, head, clientAddress, clientCertificate: undefined, onStop() {} });
    } catch (err) {
      const problem = problemOf(err, auth);
      if (!problem) logger.error({ err }, 'An upgrade failed');
      refuse(request, socket, problem ?? { status: 500 });
    }
  }

  takeUpgrades(server, (request) => {
    const isOurs = request.headers.upgrade?.toLowerCase() === handler.protocol && handler.accepts?.(request) !== false;
    return isOurs ? (socket, head) => void hand(request, socket, head).catch(() => socket.destroy()) : undefined;
  });
}

function refuse(request: IncomingMessage, socket: Socket, problem: HttpProblem): void {
  const response = new (process.getBuiltinModule('node:http').ServerResponse)(request);
  response.shouldKeepAlive = false;
  response.once('finish', () => socket.resume().destroySoon()).assignSocket(socket);
  sendProblem(request, response, problem);
}
