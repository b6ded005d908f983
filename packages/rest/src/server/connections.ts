import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Logger } from '@tenon/core';
import type { ListenSettings } from '../settings/listening.js';
import type { Arrival } from './arrival.js';
import { Connection } from './connection.js';
import { busy } from './load.js';
import { Pipeline } from './pipeline.js';
import { rareWarning } from './rare-warning.js';
import { afterReading } from './real-timers.js';

/** Only its request tells whether a connection is a probe's, so some are accepted past the cap. */
const MOST_SURPLUS = 128;
/** One read can bring a few thousand requests, at over a kilobyte of heap each. */
const MOST_HELD = 20_000;
const MOST_CUTS_IN_TURN = 4;
const SHORTEST_GRACE_MS = 100;
const LONGEST_GRACE_MS = 1000;

interface Hooks {
  /** Gets each request once its connection lets it start. */
  readonly onReady: (arrival: Arrival) => void;
  readonly onClose: () => void;
}

/** The open connections of a port, bounded in number and age. */
export class Connections {
  readonly #all = new Map<Socket, Connection>();
  /** Those past the cap, the oldest first. */
  readonly #surplus = new Set<Connection>();
  readonly #pipelined = { held: 0 };
  readonly #cap: number;
  readonly #greatestAge: number;
  readonly #hooks: Hooks;
  readonly #warnOfCap: () => void;
  readonly #onSocketClose: (this: Socket) => void;
  #isRetired = false;
  #cutsInTurn = 0;
  #firstRequestAt: number | undefined;
  #lastRequestAt = 0;

  constructor({ maxConnections, maxConnectionAge }: ListenSettings, logger: Logger, hooks: Hooks) {
    this.#cap = maxConnections;
    this.#greatestAge = maxConnectionAge || Infinity;
    this.#hooks = hooks;
    const forget = (socket: Socket): void => this.#forget(this.#all.get(socket));
    this.#onSocketClose = function () {
      forget(this);
    };
    const message = 'Connections are being refused. If that many are normal, raise "server.limits.max-connections".';
    this.#warnOfCap = rareWarning(logger, { maxConnections }, message);
  }

  get size(): number {
    return this.#all.size;
  }

  sockets(): Iterable<Socket> {
    return this.#all.keys();
  }

  all(): Iterable<Connection> {
    return this.#all.values();
  }

  /** Takes the TCP socket, so that a connection counts while its TLS handshake is still under way. */
  add(socket: Socket, isTls: boolean): Connection {
    const connection = new Connection(socket, isTls);
    if (this.#isFull) this.#addSurplus(connection);
    this.#all.set(socket, connection);
    if (this.#isRetired) connection.retire();
    socket.on('close', this.#onSocketClose);
    return connection;
  }

  /** For a server that does not tell when an idle connection closes, which would then be kept for good. */
  addWhileBusy({ socket }: IncomingMessage, response: ServerResponse): void {
    const connection = this.#all.get(socket) ?? this.add(socket, false);
    // Nor does it tell a response that its connection broke.
    const tell = (): boolean => response.emit('close');
    socket.once('close', tell);
    response.once('close', () => {
      socket.off('close', tell);
      if (connection.isIdle) this.#forget(connection);
    });
  }

  noteSecured(socket: Socket): void {
    // Nothing public leads from a TLS socket to its TCP socket.
    const connection = this.#all.get(Reflect.get(socket, '_parent'));
    if (!connection) return void socket.destroy();
    this.#all.delete(connection.transport.off('close', this.#onSocketClose));
    this.#all.set(socket.on('close', this.#onSocketClose), connection);
    connection.noteSecured(socket);
  }

  /** Past the cap it cannot, and the request is then refused like any other. */
  canUpgrade(socket: Socket): boolean {
    const connection = this.#all.get(socket);
    return connection?.canUpgrade === true && !(this.#surplus.has(connection) && this.#isFull);
  }

  noteUpgraded(socket: Socket): void {
    const connection = this.#all.get(socket);
    if (!connection) return;
    this.#surplus.delete(connection);
    connection.noteUpgraded();
  }

  /** Ends those that are open now, without losing a request, so that their clients must connect again. */
  renew(): void {
    for (const connection of this.#all.values()) {
      connection.retire();
      connection.closeWhenIdle(LONGEST_GRACE_MS);
    }
  }

  receive(arrival: Arrival): void {
    const { socket } = arrival.request;
    const connection = this.#all.get(socket);
    if (!connection || socket.destroyed) return;
    this.#firstRequestAt ??= arrival.at;
    this.#lastRequestAt = arrival.at;
    if (this.#surplus.size > 0 && this.#surplus.has(connection)) this.#judgeSurplus(connection, arrival);
    if (arrival.at - connection.openedAt >= this.#greatestAge) connection.retire();

    arrival.connection = connection;
    const isTaken = connection.take(arrival);
    // Node gives a response the socket only once all earlier ones are sent.
    if (isTaken && arrival.response.socket) return void this.#hooks.onReady(arrival);
    connection.pipeline ??= new Pipeline(socket, this.#pipelined, this.#hooks.onReady);
    const { held } = this.#pipelined;
    if (isTaken) connection.pipeline.add(arrival);
    else connection.pipeline.abandon(arrival);
    if (this.#pipelined.held > Math.max(held, MOST_HELD)) this.#cut(socket);
  }

  retire(): void {
    this.#isRetired = true;
    for (const connection of this.#all.values()) connection.retire();
  }

  closeWhenIdle(): void {
    // A server that was used only for a moment, as by a test, should not take a second to stop.
    const span = this.#lastRequestAt - (this.#firstRequestAt ?? 0);
    const grace = Math.min(Math.max(SHORTEST_GRACE_MS, span), LONGEST_GRACE_MS);
    for (const connection of this.#all.values()) connection.closeWhenIdle(grace);
  }

  get #isFull(): boolean {
    return this.#all.size - this.#surplus.size >= this.#cap;
  }

  /** Node keeps a cut connection's requests until the turn ends, so after a few cuts nothing more is read in it. */
  #cut(socket: Socket): void {
    socket.destroy();
    if (this.#cutsInTurn++ === 0) {
      afterReading(() => {
        this.#cutsInTurn = 0;
      });
    }
    if (this.#cutsInTurn !== MOST_CUTS_IN_TURN) return;
    const reading = [...this.sockets()].filter((other) => !other.isPaused());
    for (const other of reading) other.pause();
    afterReading(() => {
      for (const other of reading) other.resume();
    });
  }

  #addSurplus(connection: Connection): void {
    this.#warnOfCap();
    if (this.#surplus.size >= MOST_SURPLUS) {
      const surplus = [...this.#surplus];
      const evicted = surplus.find(({ isIdle }) => isIdle) ?? (surplus[0] as Connection);
      evicted.socket.destroy();
      this.#forget(evicted);
    }
    this.#surplus.add(connection);
  }

  #judgeSurplus(connection: Connection, arrival: Arrival): void {
    if (!this.#isFull) return void this.#surplus.delete(connection);
    connection.retire();
    if (!arrival.isProbe) arrival.refusal = busy();
  }

  #forget(connection: Connection | undefined): void {
    if (!connection || this.#all.get(connection.socket) !== connection) return;
    this.#all.delete(connection.socket.off('close', this.#onSocketClose));
    this.#surplus.delete(connection);
    this.#hooks.onClose();
  }
}
