import { type OnLoss, toJson } from './json.js';
import { badResult } from './reply.js';

export interface EventFields<Data> {
  /** A string is sent as it is, and anything else as JSON. */
  readonly data?: Data;
  /** A client that reconnects sends the last one back, and the handler finds it in `lastEventId`. */
  readonly id?: string | number;
  /** The name under which a browser dispatches it. */
  readonly event?: string;
  /** How many milliseconds the client waits before it reconnects. */
  readonly retry?: number;
  /** A line that clients ignore. */
  readonly comment?: string;
}

/** An event with more than data. A plain object with the same members is only data. */
export interface ServerEvent<Data = unknown> extends ExplicitEvent<Data> {}

export class ExplicitEvent<Data = unknown> {
  readonly #fields: EventFields<Data>;

  constructor(fields: EventFields<Data>) {
    this.#fields = fields;
  }

  get fields(): EventFields<Data> {
    return this.#fields;
  }
}

/**
 * A server-sent event that has an id, a name or other fields beside its data.
 *
 * @throws {TenonError} `TENON_REST_BAD_RESULT` for a line break in `id` or `event`, which would start another field.
 * @example
 * broadcaster.send(serverEvent({ id: order.id, event: 'placed', data: order }));
 */
export function serverEvent<Data = never>(fields: EventFields<Data>): ServerEvent<Data> {
  const { id = '', event = '', retry = 0 } = fields;
  if (/[\r\n\0]/.test(`${id}${event}`)) throw badResult('The id and the name of an event must each be one line.');
  if (!Number.isSafeInteger(retry) || retry < 0) throw badResult('"retry" must be a whole number of milliseconds.');
  return new ExplicitEvent({ ...fields });
}

function linesOf(name: string, value: string | number | undefined): string {
  return value === undefined ? '' : `${name}: ${String(value).replace(/\r\n?|\n/g, `\n${name}: `)}\n`;
}

export function formatEvent(
  { comment, id, event, retry }: EventFields<unknown>,
  data: unknown,
  onLoss: OnLoss,
): string {
  const text = data === undefined || typeof data === 'string' ? data : toJson(data, onLoss);
  const head = linesOf('', comment) + linesOf('id', id) + linesOf('event', event) + linesOf('retry', retry);
  return `${head}${linesOf('data', text)}\n`;
}
