import type { TLSSocket } from 'node:tls';

const KEEPS_PARSING = Symbol('keeps parsing');

interface Parser {
  readonly socket: object | null;
  pause?: () => void;
}

/**
 * When answers back up, Node stops reading and pauses its HTTP parser. TLS still delivers the other records of that
 * read, which a paused parser takes for an error, so that a client which pipelines is cut off. To stop reading is enough.
 */
export function keepParsing(socket: TLSSocket): void {
  const parser: Parser | undefined = Reflect.get(socket, 'parser');
  Reflect.set(socket, KEEPS_PARSING, true);
  if (parser?.pause) parser.pause = pauseForOthers;
}

/** Node lends a parser to other connections later. */
function pauseForOthers(this: Parser): void {
  if (!(KEEPS_PARSING in Object(this.socket))) Object.getPrototypeOf(this).pause.call(this);
}
