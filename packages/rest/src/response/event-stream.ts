import { type Exchange, stopping } from '../exchange.js';
import { EVENTS_TYPE } from '../media/media-types.js';
import { Subscription } from './broadcaster.js';
import { isFetchBody } from './fetch-response.js';
import { writeHead } from './head.js';
import type { OnLoss } from './json.js';
import type { Reply } from './reply.js';
import { violatedResponse } from './result.js';
import { type EventFields, ExplicitEvent, formatEvent } from './server-event.js';
import { pump } from './streams.js';

/** The open event streams of a server, which would never end by themselves. */
export class EventStreams {
  readonly #open = new Set<Exchange>();
  #isStopping = false;

  add(exchange: Exchange): void {
    this.#open.add(exchange);
    exchange.onClose(() => this.#open.delete(exchange));
    if (this.#isStopping) this.endAll();
  }

  endAll(): void {
    this.#isStopping = true;
    for (const exchange of this.#open) {
      exchange.response.end();
      exchange.abort.tell(stopping());
    }
  }
}

export async function sendEvents(
  exchange: Exchange,
  reply: Reply,
  events: AsyncIterable<unknown>,
  open: EventStreams,
  onLoss: OnLoss,
): Promise<void> {
  const { request, target, settings } = exchange;
  reply.headers['content-type'] = `${EVENTS_TYPE}; charset=utf-8`;
  reply.headers['cache-control'] ??= 'no-cache';
  delete reply.headers['content-length'];
  const response = writeHead(exchange, reply);
  if (!response || request.method === 'HEAD') return void response?.end();
  response.flushHeaders();
  open.add(exchange);
  // Its client has stopped reading, so no polite end would reach it.
  if (events instanceof Subscription) events.onDropped = () => response.destroy();

  const beat = (): unknown => response.writableNeedDrain || write(': \n\n');
  // Events that are written already may be split anywhere, so nothing can be put between their chunks.
  const isWritten = isFetchBody(events);
  const heartbeat =
    settings.sseHeartbeat > 0 && !isWritten ? setInterval(beat, settings.sseHeartbeat).unref() : undefined;
  const write = (text: string | Uint8Array): boolean => {
    if (response.writableEnded || exchange.isClosed) return false;
    const hasRoom = response.write(text);
    // Express's compression middleware holds output back until this is called.
    (response as { flush?(): void }).flush?.();
    heartbeat?.refresh();
    return hasRoom;
  };

  try {
    await pump(exchange, events, async (item) => {
      if (isWritten) return write(item as Uint8Array);
      const fields: EventFields<unknown> = item instanceof ExplicitEvent ? item.fields : { data: item };
      const { data } = fields;
      if (!target?.outgoingEvent || data === undefined) return write(formatEvent(fields, data, onLoss));
      const checked = await target.outgoingEvent(data);
      if (checked.issues) throw violatedResponse(target.name, checked.issues);
      return write(formatEvent(fields, checked.value, onLoss));
    });
    response.end();
  } finally {
    clearInterval(heartbeat);
  }
}
