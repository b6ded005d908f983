import { sizeOf } from '../bytes.js';
import type { ServerEvent } from '../types.js';

type Fields = { -readonly [Name in keyof ServerEvent]: ServerEvent[Name] };

const LINES_PER_BATCH = 1024;

/** Joins lines in batches. Kept or appended one by one, short lines take many times their size in memory. */
class Lines {
  readonly #batches: string[] = [];
  #recent: string[] = [];

  add(line: string): void {
    if (this.#recent.push(line) < LINES_PER_BATCH) return;
    this.#batches.push(this.#recent.join('\n'));
    this.#recent = [];
  }

  text(): string {
    return this.#batches.concat(this.#recent).join('\n');
  }
}

/** Splits an event stream into its blocks. Unlike an `EventSource`, it keeps comments and blocks without data. */
export class EventParser {
  readonly #decoder = new TextDecoder();
  readonly #maxSize: number;
  readonly #tooLarge: () => Error;
  #line = '';
  #endedInCr = false;
  #fields: Fields = {};
  #data: Lines | undefined;
  #comment: Lines | undefined;
  #size = 0;

  constructor(maxSize: number, tooLarge: () => Error) {
    this.#maxSize = maxSize;
    this.#tooLarge = tooLarge;
  }

  /** Gives the events that the chunk completes. */
  *push(chunk: Uint8Array): Generator<ServerEvent> {
    const text = this.#decoder.decode(chunk, { stream: true });
    if (text === '') return;
    const pieces = (this.#endedInCr && text.startsWith('\n') ? text.slice(1) : text).split(/\r\n?|\n/);
    this.#endedInCr = text.endsWith('\r');

    for (const [index, piece] of pieces.entries()) {
      this.#size += sizeOf(piece);
      if (this.#size > this.#maxSize) throw this.#tooLarge();
      this.#line += piece;
      if (index === pieces.length - 1) return;
      const line = this.#line;
      this.#line = '';
      if (line === '') yield* this.#endBlock();
      else this.#take(line);
    }
  }

  #endBlock(): ServerEvent[] {
    const event = this.#fields;
    if (this.#data) event.data = this.#data.text();
    if (this.#comment) event.comment = this.#comment.text();
    this.#fields = {};
    this.#data = undefined;
    this.#comment = undefined;
    this.#size = 0;
    return Object.keys(event).length > 0 ? [event] : [];
  }

  #take(line: string): void {
    const colon = line.indexOf(':');
    const field = colon < 0 ? line : line.slice(0, colon);
    const value = colon < 0 ? '' : line.slice(line[colon + 1] === ' ' ? colon + 2 : colon + 1);
    const fields = this.#fields;
    if (field === 'data') {
      this.#data ??= new Lines();
      this.#data.add(value);
    } else if (field === '') {
      this.#comment ??= new Lines();
      this.#comment.add(value);
    } else if (field === 'event') fields.event = value;
    else if (field === 'id' && !value.includes('\0')) fields.id = value;
    else if (field === 'retry' && /^\d+$/.test(value)) fields.retry = Number(value);
  }
}
