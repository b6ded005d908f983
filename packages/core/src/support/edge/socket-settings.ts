import { TenonError } from '../../errors.js';
import { parse } from '../../parse.js';
import { LONGEST_TIMER_MS } from '../async.js';
import type { Setting } from '../settings-table.js';

/** What bounds a server's WebSockets. A size is in bytes and a time in milliseconds, or text such as `1MiB` or `30s`. */
export interface SocketLimitOptions {
  /** The other origins whose pages may connect, such as `https://shop.example`, or `*` for all. */
  origins?: readonly string[];
  /** How many connections may be open or opening. */
  maxConnections?: number;
  /** The largest message that a client may send. */
  maxMessageSize?: number | string;
  /** How much may wait to be sent to one client. */
  maxSendBuffer?: number | string;
  /** How often each client is pinged. */
  pingInterval?: number | string;
  /** How long a close waits for the client's answer, and then for running handlers. */
  closeTimeout?: number | string;
}

type Amount = Exclude<keyof SocketLimitOptions, 'origins'>;

/** `SocketLimitOptions` with every default filled in, in bytes and milliseconds. */
export type SocketLimits = {
  readonly [Name in keyof SocketLimitOptions]-?: Name extends Amount ? number : readonly string[];
};

type Row<T> = Pick<Setting<T>, 'type' | 'about'> & { readonly default: string | number };

function refuse(expected: string): never {
  throw new TenonError('TENON_BAD_VALUE', `The value must be ${expected}.`);
}

/** Neither a timer nor ws takes more than 31 bits. */
function positive(convert: (text: string) => number): (text: string) => number {
  return (text) => {
    const value = convert(text);
    return value >= 1 && value <= LONGEST_TIMER_MS ? value : refuse(`from 1 to ${LONGEST_TIMER_MS}`);
  };
}

function parseOrigins(text: string): string[] {
  const isOrigin = (item: string): boolean => /^[a-z][\w+.-]*:\/\/[^\s/?#@*]+$/i.test(item) && URL.canParse(item);
  return parse.list(text).map((item) => {
    if (item === '*') return item;
    if (!isOrigin(item) || /^wss?:/i.test(item)) refuse('"*" or origins of pages, such as https://shop.example');
    // An app's own scheme, such as capacitor://localhost, has no origin in the eyes of `URL`.
    return /^https?:/i.test(item) ? new URL(item).origin : item.toLowerCase();
  });
}

/** The rows of a settings table for `SocketLimitOptions`. */
export function socketSettings(): Readonly<Record<Amount, Row<number>> & { origins: Row<string[]> }> {
  return {
    origins: {
      type: parseOrigins,
      default: '',
      about:
        "The origins whose web pages may connect in addition to the server's own, such as `https://shop.example`. `*` admits every origin, which lets any site use a visitor's cookie.",
    },
    maxConnections: {
      type: positive(parse.int),
      default: 10_000,
      about: 'How many WebSocket connections may be open or opening. A further client gets status 503.',
    },
    maxMessageSize: {
      type: positive(parse.size),
      default: '128KiB',
      about: 'The largest message that a client may send. A larger one closes its connection with code 1009.',
    },
    maxSendBuffer: {
      type: positive(parse.size),
      default: '1MiB',
      about:
        'How much data may wait to be sent to one client. If more than this waits when the next message is sent, the connection is closed with code 1013.',
    },
    pingInterval: {
      type: positive(parse.duration),
      default: '30s',
      about: 'How often each client is pinged. A client that has sent nothing by the next ping is disconnected.',
    },
    closeTimeout: {
      type: positive(parse.duration),
      default: '5s',
      about:
        'How long the server waits for a client to confirm that its connection is closed. A stopping server then waits as long again for running handlers.',
    },
  };
}
