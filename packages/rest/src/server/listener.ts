import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerOptions, type ServerResponse } from 'node:http';
import { type AddressInfo, Server as NetServer, type Socket } from 'node:net';
import { detached, type Logger, type ManagementRoute, StartupError } from '@tenon/core';
import type { Dispatch } from '../dispatcher.js';
import { authorityOf } from '../response/location.js';
import type { ListenSettings } from '../settings/listening.js';
import type { ServerSettings } from '../settings.js';
import { Arrival } from './arrival.js';
import { Backlog, LONGEST_BACKLOG } from './backlog.js';
import { createBatcher } from './batches.js';
import { Connections } from './connections.js';
import type { Load } from './load.js';
import { compileProbeTest } from './probes.js';
import { watchStalls } from './stalls.js';
import { refuseTarget, tryOriginForm } from './target.js';
import type { Tls } from './tls/secure-server.js';
import { createUpgradeGate } from './upgrade-gate.js';
import type { Taker, Upgrades } from './upgrades.js';

/** A server that `serve` has started. */
export interface Server {
  /** Such as `http://127.0.0.1:8080`, with the port that was really opened. Under TLS it begins with `https`. */
  readonly url: string;
  /** Lets running requests finish, and cuts what is left after `shutdownTimeout`. Safe to call twice. */
  close(): Promise<void>;
}

export interface Listener extends Server {
  /** From now on, each answer closes its connection. */
  retire(): void;
}

interface Service {
  readonly dispatch: Dispatch;
  readonly load: Load;
  readonly logger: Logger;
  /** Those that `dispatch` serves. */
  readonly management?: readonly ManagementRoute[];
  /** Ends the responses that would never end. */
  readonly onDrain?: () => void;
  readonly tls?: Tls | undefined;
  readonly upgrades?: Upgrades | undefined;
}

const LOOPBACK_FOR: Readonly<Record<string, string>> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** `portKey` is the key or option that sets the port. */
export async function listen(service: Service, settings: ServerSettings, portKey: string): Promise<Listener> {
  const { dispatch, load, logger, management = [], onDrain, tls, upgrades } = service;
  const isProbe = compileProbeTest(management, settings.probePaths);
  const backlog = new Backlog();
  const enqueue = createBatcher(load, backlog, start);
  const connections = new Connections(settings, logger, { onReady, onClose: () => onProgress?.() });
  let running = 0;
  let closing: Promise<void> | undefined;
  let onProgress: (() => void) | undefined;

  function settled({ isProbe, refusal, connection, response }: Arrival): void {
    connection?.forgetWhenSent(response);
    if (!isProbe && !refusal) load.shedder?.pace.noteFinished();
    running--;
    onProgress?.();
  }

  function onReady(arrival: Arrival): void {
    running++;
    if (!arrival.isProbe) arrival.refusal ??= load.refusalIfFull();
    if (arrival.isProbe || arrival.refusal) arrival.runInAsyncScope(start, undefined, arrival);
    else enqueue(arrival);
  }

  function start(arrival: Arrival): void {
    const { request, response } = arrival;
    const pending = dispatch(request, response, arrival);
    if (!pending) return void settled(arrival);
    pending.then(
      () => settled(arrival),
      () => {
        response.destroy();
        settled(arrival);
      },
    );
  }

  function accept(request: IncomingMessage, response: ServerResponse): void {
    const refusal = tryOriginForm(request) ? undefined : refuseTarget(request);
    const arrival = new Arrival(request, response, !refusal && isProbe(request));
    arrival.refusal = refusal;
    connections.receive(arrival);
  }

  function takerOf(request: IncomingMessage): Taker | undefined {
    if (!tryOriginForm(request) || isProbe(request) || !connections.canUpgrade(request.socket)) return undefined;
    return upgrades?.takerOf(request);
  }

  const gate = upgrades && createUpgradeGate(takerOf);
  const options = { ...timeoutsOf(settings), ...gate?.options };
  const server = tls ? tls.createServer(options) : createServer(options);
  // Bun's is not: it has its own sockets, and reports one only with its first request.
  const isNetServer: boolean = server instanceof NetServer;
  gate?.attach(server, (socket) => connections.noteUpgraded(socket));
  if (!isNetServer) server.on('request', (request, response) => connections.addWhileBusy(request, response));
  server.on('request', accept);
  server.on('checkContinue', (request, response) => {
    continueOnRead(request, response);
    server.emit('request', request, response);
  });
  if (isNetServer) {
    server.on('connection', (socket) => {
      backlog.noteAccepted();
      connections.add(socket, tls !== undefined);
    });
    // First, since the HTTP parser may find a request at once.
    server.prependListener('secureConnection', (socket: Socket) => connections.noteSecured(socket));
  }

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
    connections.retire();
    stopReloading?.();
    // Closing the port resets the connections that the system has taken for it.
    if (backlog.streak > 0) await backlog.emptied();
    // The close() of node:http would also cut a response that has ended but is not yet sent.
    if (isNetServer) NetServer.prototype.close.call(server);
    else server.close();
    connections.closeWhenIdle();
    onDrain?.();
    upgrades?.stop();
    await waitUntil(() => connections.size === 0 && running === 0, settings.shutdownTimeout);
    await Promise.all(
      [...connections.sockets()].map((socket) => new Promise((done) => socket.destroy().on('close', done))),
    );
    stopWatching();
    if (isNetServer) server.close();
  }

  try {
    // Requests must not inherit the caller or deadline of whoever started the server.
    await detached(() => once(server.listen(settings.port, settings.host, LONGEST_BACKLOG), 'listening'));
  } catch (error) {
    throw cannotListen(settings, portKey, error as NodeJS.ErrnoException);
  }
  const stopWatching = detached(() => watchStalls(() => connections.all(), settings.sendTimeout));
  const stopReloading = tls?.reload(server, () => connections.renew());
  const bound = server.address() as AddressInfo;
  return {
    url: `${tls ? 'https' : 'http'}://${authorityOf(LOOPBACK_FOR[bound.address] ?? bound.address, bound.port)}`,
    retire: () => connections.retire(),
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

function cannotListen({ host, port }: ListenSettings, portKey: string, cause: NodeJS.ErrnoException): StartupError {
  if (cause.code === 'EADDRINUSE') {
    const message = `Port ${port} on ${host} is taken. Stop what is using it, or set "${portKey}" to another port.`;
    return new StartupError([{ code: 'TENON_REST_PORT_TAKEN', where: portKey, message, cause }]);
  }
  const message = `Cannot listen on port ${port} of ${host} (${cause.code}). Check the host and the port.`;
  return new StartupError([{ code: 'TENON_REST_CANNOT_LISTEN', where: portKey, message, cause }]);
}
