import process from 'node:process';
import * as timers from 'node:timers';

// Taken now, so that a test which fakes timers does not stall the server.
export const afterReading: (callback: () => void) => unknown = timers.setImmediate;
export const afterDelay: (callback: () => void, ms: number) => NodeJS.Timeout = timers.setTimeout;
const { nextTick } = process;

/** Calls back in this turn of the event loop, once every promise that needs no I/O has settled. */
export function afterPromises(callback: () => void): void {
  void Promise.resolve(callback).then(nextTick);
}
