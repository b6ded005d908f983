import type { Inspector, Meter } from '@tenon/core';
import type { Load } from '../server/load.js';

/** For this long after a refusal, its queue is shown as shedding. */
const RECENT_MS = 2000;

export function registerGauges({ shedder, waiting }: Load, meter: Meter): void {
  if (!shedder) return;
  const scope = 'vendor';
  meter.gauge(
    { name: 'http.server.waiting.requests', scope, description: 'Requests that wait for their start.' },
    () => waiting.length,
  );
  meter.gauge(
    { name: 'http.server.queue.delay', scope, unit: 'seconds', description: 'How long the latest request waited.' },
    () => shedder.queue.delay / 1000,
  );
}

/** Delays are in milliseconds. There is no load before the port is open. */
export function loadInspector(loadOf: () => Load | undefined): Inspector {
  function inspect(): object {
    const { shedder, waiting } = loadOf() ?? {};
    return {
      waiting: waiting?.length ?? 0,
      queueDelay: shedder?.queue.delay ?? 0,
      eventLoopDelay: shedder?.pace.delay ?? 0,
      queues: Array.from(shedder?.refusals ?? [], ([name, { count, lastAt }]) => ({
        name,
        isShedding: lastAt !== undefined && Date.now() - lastAt < RECENT_MS,
        refused: count,
        lastRefusedAt: lastAt ?? null,
      })),
    };
  }
  return { name: 'load', inspect };
}
