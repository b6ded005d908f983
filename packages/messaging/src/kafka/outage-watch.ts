import { setTimeout as sleep } from 'node:timers/promises';
import type { Link } from '../connectors/types.js';

const CHECK_INTERVAL_MS = 500;

/**
 * Gives what to call when the brokers may be gone. They also close connections that are only idle, so it takes a
 * failed check to report an outage, and checks go on until one passes.
 */
export function outageWatch(check: () => Promise<void>, link: Link, signal: AbortSignal): () => void {
  let isWatching = false;

  async function watch(): Promise<void> {
    for (let isDown = false; !signal.aborted; isDown = true) {
      try {
        await check();
        if (isDown && !signal.aborted) link.connected();
        break;
      } catch (reason) {
        link.disconnected(reason);
        await sleep(CHECK_INTERVAL_MS, undefined, { signal }).catch(() => {});
      }
    }
    isWatching = false;
  }

  return () => {
    if (isWatching) return;
    isWatching = true;
    watch();
  };
}
