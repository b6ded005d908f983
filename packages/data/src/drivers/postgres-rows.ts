import type { Duplex } from 'node:stream';
import type { Connection } from 'pg';

/** Takes rows in the form in which pg would give them. */
export interface RowTaker {
  handleDataRow(row: { fields: (string | null)[] }): void;
}

type Listener = (bytes: Buffer) => void;

/** A message begins with a letter, and with a length that counts itself. */
const HEAD_SIZE = 5;
const [DATA_ROW, ROW_DESCRIPTION] = Buffer.from('DT');
const NULL_LENGTH = -1;
/** V8 copies a slice up to this length. A longer one would keep all that came with it in memory. */
const LONGEST_COPIED_SLICE = 12;

const readers = new WeakMap<Connection, RowReader>();

/**
 * Stands between a socket and pg's parser, and reads the rows of Tenon's queries in its place. pg calls into Node for
 * each value and emits an event for each row. All other messages, and a row that comes in pieces, still go to pg.
 */
export class RowReader {
  /** Who gets the rows that come now. Without one, pg gets them. */
  taker: RowTaker | undefined;
  #parse: Listener = () => {};
  /** How much is still to come of a message whose beginning pg has. */
  #owed = 0;
  /** Too little of a message to know its length. */
  #head: Buffer | undefined;

  static of(connection: Connection): RowReader | undefined {
    return readers.get(connection);
  }

  /** pg attaches its parser once it is known whether the socket is encrypted. */
  static attachTo(connection: Connection): void {
    const reader = new RowReader();
    const attach = Reflect.get(connection, 'attachListeners');
    readers.set(connection, reader);
    Reflect.set(connection, 'attachListeners', (socket: Duplex) => {
      const on = (event: string, listener: Listener): unknown => {
        if (event !== 'data') return socket.on(event, listener);
        reader.#parse = listener;
        return socket.on(event, (bytes) => reader.#read(bytes));
      };
      attach.call(connection, { on });
    });
  }

  #read(received: Buffer): void {
    const bytes = this.#head ? Buffer.concat([this.#head, received]) : received;
    let latin1: string | undefined;
    let handled = 0;
    const passOn = (end: number): void => {
      if (handled < end) this.#parse(bytes.subarray(handled, end));
      handled = end;
    };
    let start = this.#owed;
    while (start + HEAD_SIZE <= bytes.length) {
      const end = start + 1 + bytes.readUInt32BE(start + 1);
      const letter = end <= bytes.length && bytes[start];
      // A query becomes the taker when it hears of its columns, and any other message may end that.
      if (letter === ROW_DESCRIPTION) passOn(end);
      if (letter === DATA_ROW && this.taker) passOn(start);
      if (letter === DATA_ROW && this.taker) {
        latin1 ??= bytes.toString('latin1');
        this.taker.handleDataRow({ fields: fieldsAt(start + HEAD_SIZE, bytes, latin1) });
        handled = end;
      }
      start = end;
    }
    this.#owed = Math.max(start - bytes.length, 0);
    this.#head = start < bytes.length ? bytes.subarray(start) : undefined;
    passOn(Math.min(start, bytes.length));
  }
}

/** @param latin1 has a character for each of the bytes. */
function fieldsAt(start: number, bytes: Buffer, latin1: string): (string | null)[] {
  const fields = new Array<string | null>(bytes.readUInt16BE(start));
  for (let index = 0, at = start + 2; index < fields.length; index++) {
    const length = bytes.readInt32BE(at);
    at += 4;
    if (length === NULL_LENGTH) {
      fields[index] = null;
      continue;
    }
    const end = at + length;
    const isShortAscii = length <= LONGEST_COPIED_SLICE && isAscii(bytes, at, end);
    fields[index] = isShortAscii ? latin1.slice(at, end) : bytes.toString(undefined, at, end);
    at = end;
  }
  return fields;
}

function isAscii(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((bytes[at] as number) > 0x7f) return false;
  return true;
}
