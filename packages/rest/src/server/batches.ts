import type { Arrival } from './arrival.js';
import type { Backlog } from './backlog.js';
import type { Load } from './load.js';
import { afterPromises, afterReading } from './real-timers.js';

/** A request may wait for the others of its batch, so this bounds what one with slow neighbours can lose. */
export const LARGEST_BATCH = 16;
/** After this long, the event loop gets to read again, and so to find probes and to see who has left. */
const TURN_MS = 25;
const LONGEST_TURN_MS = 50;
/** Fewer connections in a row may be chance, and are no reason to hold fast requests up. */
const SURE_STREAK = 3;
/** After a turn this long, the clients of requests that came during it may have left again. */
const STALL_MS = 100;
/** Requests give way to new connections only for so many turns and so long, or a flood of them would stop all work. */
const MOST_GIVING_WAY = { turns: 256, ms: 250 };

/**
 * Starts requests together once the event loop has read all that are ready, each in the async context it came in.
 * They then pass each step side by side, while its code is in the processor's caches, which under load saves a
 * good part of the time. No request waits for another to arrive.
 *
 * It keeps turns short, so that an excess of requests waits here, where it is counted, and not unseen in the system.
 */
export function createBatcher(
  load: Load,
  backlog: Backlog,
  start: (arrival: Arrival) => void,
): (arrival: Arrival) => void {
  const { waiting, shedder } = load;
  let isActive = false;
  let size = LARGEST_BATCH;
  let wasSlow = false;
  let stallEnded = -Infinity;
  let turnsGiven = 0;
  let turnBegan = 0;
  let turnEnded = 0;
  let turnLength = TURN_MS;

  function beginTurn(): void {
    turnBegan = performance.now();
    const elsewhere = turnBegan - Math.max(turnEnded, waiting.first?.readyAt ?? turnBegan);
    const isAccepting = backlog.streak >= (wasSlow ? 1 : SURE_STREAK);
    // Node reads the end of a connection one turn after its last request.
    const mayHaveLeft = turnsGiven === 0 && turnBegan - stallEnded < STALL_MS;
    const mayGiveWay = turnsGiven++ < MOST_GIVING_WAY.turns && elsewhere < MOST_GIVING_WAY.ms;
    if (mayHaveLeft || (isAccepting && mayGiveWay)) return void afterReading(beginTurn);
    turnsGiven = 0;
    // Requests get as long as other work has kept them waiting, or that work could starve them.
    turnLength = Math.min(Math.max(TURN_MS, elsewhere), LONGEST_TURN_MS);
    runBatch(turnBegan);
  }

  function runBatch(began: number): void {
    let started = 0;
    let isPaused = false;
    afterPromises(() => endBatch(began, started, isPaused));
    for (let now = began; waiting.first && started < size && now - began < LONGEST_TURN_MS; now = performance.now()) {
      const arrival = waiting.first;
      arrival.refusal = load.refusalAfterWait(arrival, now);
      isPaused = !arrival.refusal && shedder?.pace.take() === false;
      if (isPaused) return;
      if (!arrival.refusal) started++;
      waiting.shift();
      arrival.runInAsyncScope(start, undefined, arrival);
    }
  }

  function endBatch(began: number, started: number, isPaused: boolean): void {
    const now = performance.now();
    if (started > 0) {
      const fitting = Math.floor((started * TURN_MS) / (now - began));
      size = Math.max(1, Math.min(fitting, 2 * size, LARGEST_BATCH));
    }
    if (waiting.first && !isPaused && now - turnBegan < turnLength) return void runBatch(now);
    turnEnded = now;
    if (now - turnBegan >= STALL_MS) stallEnded = now;
    wasSlow = now - turnBegan >= TURN_MS;
    if (!waiting.first) isActive = false;
    else if (isPaused) shedder?.pace.onNextTick(() => afterReading(beginTurn));
    else afterReading(beginTurn);
  }

  return (arrival) => {
    waiting.push(arrival);
    if (!isActive) afterReading(beginTurn);
    isActive = true;
  };
}
