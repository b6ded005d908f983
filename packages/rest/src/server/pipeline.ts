import type { Socket } from 'node:net';
import { type Arrival, Line } from './arrival.js';

/** With the request whose answer has the connection, that is one batch. */
const MOST_STARTED_BEHIND = 15;

/**
 * The requests that a client sends without awaiting earlier answers. Node stops reading only once answers back up,
 * which is too late if they are made after the reading, so this counts requests instead.
 */
export class Pipeline {
  readonly #held = new Line();
  readonly #socket: Socket;
  readonly #total: { held: number };
  readonly #onReady: (arrival: Arrival) => void;
  #started = 0;
  #isPaused = false;

  /** `total` counts what all pipelines of the server hold. */
  constructor(socket: Socket, total: { held: number }, onReady: (arrival: Arrival) => void) {
    this.#socket = socket;
    this.#total = total;
    this.#onReady = onReady;
    // Node resumes the socket after each request that it has parsed.
    socket.on('resume', () => this.#isPaused && this.#pause());
    socket.once('close', () => {
      while (this.#held.shift()) total.held--;
    });
  }

  add(arrival: Arrival): void {
    if (this.#started < MOST_STARTED_BEHIND) return void this.#start(arrival);
    this.#hold(arrival);
  }

  /** For a request that will never be answered. Node keeps it all the same, so it counts. */
  abandon(arrival: Arrival): void {
    arrival.isAbandoned = true;
    this.#hold(arrival);
  }

  #hold(arrival: Arrival): void {
    this.#held.push(arrival);
    this.#total.held++;
    if (!this.#isPaused) this.#pause();
  }

  #start(arrival: Arrival): void {
    this.#started++;
    arrival.response.once('finish', () => this.#startNext());
    this.#onReady(arrival);
  }

  #startNext(): void {
    this.#started--;
    const arrival = this.#held.first;
    if (!arrival || arrival.isAbandoned) return;
    this.#held.shift();
    this.#total.held--;
    if (this.#held.length === 0) {
      this.#isPaused = false;
      this.#socket.resume();
    }
    arrival.heldFor = performance.now() - arrival.at;
    this.#start(arrival);
  }

  #pause(): void {
    this.#isPaused = true;
    // Node stops reading on this event, which pause() leaves out for a stream that it takes to be paused already.
    if (this.#socket.isPaused()) this.#socket.emit('pause');
    else this.#socket.pause();
  }
}
