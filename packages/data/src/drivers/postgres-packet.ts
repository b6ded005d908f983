import type { Statement } from './driver.js';

/** A value that needs no conversion but `String`. */
export type PlainValue = string | number | boolean | bigint | Buffer | null;

export function isPlainValue(value: unknown): value is PlainValue {
  const type = typeof value;
  return (
    type === 'string' ||
    type === 'number' ||
    type === 'boolean' ||
    type === 'bigint' ||
    value === null ||
    Buffer.isBuffer(value)
  );
}

const USUAL_SIZE = 512;
const [TEXT, BINARY] = [0, 1];
const NULL_LENGTH = -1;

/**
 * Messages of PostgreSQL's extended protocol, in one buffer. pg makes and writes a buffer for each, and a transaction
 * sends a dozen at once.
 */
export class Packet {
  #bytes = Buffer.allocUnsafe(USUAL_SIZE);
  #size = 0;

  get bytes(): Buffer {
    return this.#bytes.subarray(0, this.#size);
  }

  add(bytes: Buffer): void {
    const at = this.#reserve(bytes.length);
    this.#bytes.set(bytes, at);
  }

  /** The name `''` lasts until the next statement. The server finds the parameters' types. */
  parse(name: string, sql: string): void {
    const start = this.#begin('P');
    this.#name(name);
    this.#name(sql);
    this.#int16(0);
    this.#end(start);
  }

  /** Binds a parsed statement to the portal without a name, whose rows are to come as text. */
  bind(name: string, values: readonly PlainValue[]): void {
    const start = this.#begin('B');
    this.#name('');
    this.#name(name);
    this.#int16(values.length);
    for (const value of values) this.#int16(Buffer.isBuffer(value) ? BINARY : TEXT);
    this.#int16(values.length);
    for (const value of values) this.#value(value);
    this.#int16(0);
    this.#end(start);
  }

  /** Asks for the columns of the portal. */
  describe(): void {
    const start = this.#begin('D');
    this.#letter('P');
    this.#name('');
    this.#end(start);
  }

  /** Runs the portal, with no limit on its rows. */
  execute(): void {
    const start = this.#begin('E');
    this.#name('');
    this.#int32(0);
    this.#end(start);
  }

  /** Drops a parsed statement, if there is one of that name. */
  close(name: string): void {
    const start = this.#begin('C');
    this.#letter('S');
    this.#name(name);
    this.#end(start);
  }

  /** Ends the round trip. */
  sync(): void {
    this.#end(this.#begin('S'));
  }

  /** @returns where the message's length stands, which counts itself. */
  #begin(letter: string): number {
    this.#letter(letter);
    return this.#reserve(4);
  }

  #end(start: number): void {
    this.#bytes.writeInt32BE(this.#size - start, start);
  }

  #value(value: PlainValue): void {
    if (value === null) return void this.#int32(NULL_LENGTH);
    const at = this.#reserve(4);
    if (Buffer.isBuffer(value)) this.add(value);
    else this.#text(String(value));
    this.#bytes.writeInt32BE(this.#size - at - 4, at);
  }

  #name(text: string): void {
    if (text) this.#text(text);
    this.#letter('\0');
  }

  #text(text: string): void {
    const at = this.#reserve(Buffer.byteLength(text));
    this.#bytes.write(text, at);
  }

  #letter(letter: string): void {
    const at = this.#reserve(1);
    this.#bytes[at] = letter.charCodeAt(0);
  }

  #int16(value: number): void {
    const at = this.#reserve(2);
    this.#bytes.writeUInt16BE(value, at);
  }

  #int32(value: number): void {
    const at = this.#reserve(4);
    this.#bytes.writeInt32BE(value, at);
  }

  /** It may replace the buffer. @returns where the reserved bytes begin. */
  #reserve(count: number): number {
    const at = this.#size;
    this.#size += count;
    if (this.#size > this.#bytes.length) {
      const larger = Buffer.allocUnsafe(Math.max(this.#size + USUAL_SIZE, 2 * at));
      this.#bytes.copy(larger, 0, 0, at);
      this.#bytes = larger;
    }
    return at;
  }
}

/**
 * A statement of Tenon's own without parameters, which many transactions send, and so is encoded once.
 * It asks for no description of columns, so the last of a batch must give no rows.
 */
export class Command implements Statement {
  readonly sql: string;
  readonly values = [];
  readonly bytes: Buffer;

  constructor(sql: string) {
    const packet = new Packet();
    packet.parse('', sql);
    packet.bind('', []);
    packet.execute();
    this.sql = sql;
    this.bytes = packet.bytes;
  }
}
