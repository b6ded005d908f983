import { TenonError } from '@tenon/core';
import { ByteCollector } from '@tenon/core/support';
import { badOption, badPayload, brokerError } from '../errors.js';

export type Headers = Readonly<Record<string, string | undefined>>;

export interface Frame {
  readonly command: string;
  readonly headers: Headers;
  readonly body: Buffer;
}

export interface Body {
  readonly bytes: Buffer;
  readonly isText: boolean;
}

/** ActiveMQ closes the connection over more than these. */
const [LONGEST_HEADER, MOST_HEADERS] = [10_240, 1000];
/** For the headers that the broker adds to a message of the largest size that may be sent. */
const ADDED_BYTES = 65_536;
const [NUL, LINE_FEED] = [0, 10];
const NO_BODY: Body = { bytes: Buffer.alloc(0), isText: true };
const ESCAPES: Readonly<Record<string, string>> = { '\r': '\\r', '\n': '\\n', ':': '\\c', '\\': '\\\\' };
const ESCAPED = new Map(Object.entries(ESCAPES).map(([character, sequence]) => [sequence, character]));

const escaped = (value: string): string => value.replace(/[\r\n:\\]/g, (character) => ESCAPES[character] as string);
const unescaped = (value: string): string => value.replace(/\\./g, (sequence) => ESCAPED.get(sequence) ?? sequence);

/** Bytes go with their length and text goes without, which is how the broker tells them apart. */
export function encodeFrame(command: string, headers: Headers, { bytes, isText }: Body = NO_BODY): Buffer {
  const all = Object.entries({ ...headers, 'content-length': isText ? undefined : `${bytes.length}` });
  const given = all.filter((entry): entry is [string, string] => entry[1] !== undefined);
  checkHeaders(given);
  if (isText && bytes.includes(NUL)) throw badPayload('STOMP cannot carry a NUL in text. Send it as bytes.');
  const lines = given.map(([name, value]) => `${name}:${command === 'CONNECT' ? value : escaped(value)}\n`);
  return Buffer.concat([Buffer.from(`${command}\n${lines.join('')}\n`), bytes, Buffer.of(NUL)]);
}

/** What a broker would answer by closing the connection, for all its channels. */
function checkHeaders(headers: readonly [string, string][]): void {
  if (headers.length >= MOST_HEADERS) throw badOption(`A message must have fewer than ${MOST_HEADERS} headers.`);
  for (const [name, value] of headers) {
    if (/[\n\0]/.test(name)) throw badOption(`${JSON.stringify(name)} cannot name a header.`);
    if (value.includes('\0')) throw badOption(`The header "${name}" must not hold a NUL.`);
    if (Buffer.byteLength(`${name}:${escaped(value)}`) > LONGEST_HEADER) {
      throw badOption(`The header "${name}" must not be longer than ${LONGEST_HEADER} bytes.`);
    }
  }
}

export class FrameTooLargeError extends TenonError {
  constructor(limit: number) {
    super('TENON_MESSAGING_BROKER', `The broker sends more than ${limit} bytes in one frame. Raise "max-frame-size".`);
  }
}

/** Cuts what a broker sends into frames. After it has thrown, it is of no more use. */
export class FrameReader {
  readonly #maxFrameSize: number;
  /** The line or the body under way. */
  readonly #parts = new ByteCollector();
  readonly #headers = new Map<string, string>();
  #command = '';
  #size = 0;
  /** Artemis writes the start of a MapMessage as text that begins with a NUL, which ends the frame too early. */
  #skipsRemains = false;
  /** Set after the headers, with how many bytes are still to come if they gave a length. */
  #body: { missing: number | undefined } | undefined;

  constructor(maxFrameSize: number) {
    this.#maxFrameSize = maxFrameSize;
  }

  *read(chunk: Buffer): Generator<Frame> {
    for (let rest = chunk; rest.length > 0; ) {
      const body = this.#body;
      const found = body?.missing ?? rest.indexOf(body ? NUL : LINE_FEED);
      const end = found === -1 ? rest.length : Math.min(found, rest.length);
      this.#size += end;
      this.#requireRoom(0);
      this.#parts.add(rest.subarray(0, end));
      if (body?.missing !== undefined) body.missing -= end;
      if (end === rest.length) return;
      if (body && rest[end] !== NUL) malformed();
      rest = rest.subarray(end + 1);
      const whole = this.#parts.take();
      if (body) yield this.#finish(whole);
      else this.#takeLine(whole.toString().replace(/\r$/, ''));
    }
  }

  #takeLine(line: string): void {
    if (!this.#command) {
      this.#command = this.#skipsRemains && !/^(MESSAGE|RECEIPT|ERROR)$/.test(line) ? '' : line;
      // An empty line between frames is a heartbeat.
      if (!this.#command) this.#size = 0;
    } else if (line) {
      const colon = line.indexOf(':');
      const name = line.slice(0, colon);
      // A line without a colon comes from a line break in a property's name. Of two with one name, the first counts.
      if (colon !== -1 && !this.#headers.has(name)) this.#headers.set(name, unescaped(line.slice(colon + 1)));
    } else {
      const length = this.#headers.get('content-length');
      if (length !== undefined && !/^\d+$/.test(length)) malformed();
      this.#body = { missing: length === undefined ? undefined : Number(length) };
      this.#requireRoom(this.#body.missing ?? 0);
    }
  }

  #finish(body: Buffer): Frame {
    const frame = { command: this.#command, headers: Object.fromEntries(this.#headers), body };
    this.#skipsRemains = this.#command === 'MESSAGE' && body.length === 0;
    this.#headers.clear();
    this.#command = '';
    this.#size = 0;
    this.#body = undefined;
    return frame;
  }

  #requireRoom(more: number): void {
    if (this.#size + more > this.#maxFrameSize + ADDED_BYTES) throw new FrameTooLargeError(this.#maxFrameSize);
  }
}

function malformed(): never {
  throw brokerError('The server does not speak STOMP. Check "port" and "use-ssl".');
}
