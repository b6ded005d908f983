import { isUtf8 } from 'node:buffer';
import { encodePayload } from '../connectors/encode.js';
import { badPayload } from '../errors.js';
import type { Body, Frame } from './frames.js';

const STRING = 'java.lang.String';
const SERIALISED = Buffer.from([0xac, 0xed, 0, 5]);
const CLASS_NAMES: Readonly<Record<string, string>> = {
  string: STRING,
  number: 'java.lang.Double',
  bigint: 'java.lang.Long',
  boolean: 'java.lang.Boolean',
};

type Box = readonly [form: RegExp, convert: (text: string) => unknown];
const WHOLE = /^[+-]?\d+$/;
const FRACTION = /^([+-]?((\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|Infinity)|NaN)$/;
const BOXES: ReadonlyMap<string | undefined, Box> = new Map<string, Box>([
  ['java.lang.Byte', [WHOLE, Number]],
  ['java.lang.Short', [WHOLE, Number]],
  ['java.lang.Integer', [WHOLE, Number]],
  ['java.lang.Long', [/^[+-]?\d{1,19}$/, BigInt]],
  ['java.lang.Float', [FRACTION, Number]],
  ['java.lang.Double', [FRACTION, Number]],
  ['java.lang.Boolean', [/^(true|false)$/i, (text) => text.toLowerCase() === 'true']],
]);

/** @param objectClass is the class name of a payload that goes as JSON. */
export function encodeBody(
  payload: unknown,
  objectClass: string | undefined,
): { body: Body; className: string | undefined } {
  const encoded = encodePayload(payload);
  if (typeof encoded !== 'string') return { body: { bytes: encoded, isText: false }, className: undefined };
  if (typeof payload === 'bigint' && BigInt.asIntN(64, payload) !== payload) {
    throw badPayload('The big integer does not fit a java.lang.Long. Send it as text.');
  }
  const className = CLASS_NAMES[typeof payload];
  // Some Java clients of ActiveMQ cannot read a character of four bytes, which JSON can do without.
  const text = className
    ? encoded
    : encoded.replace(/[\ud800-\udfff]/g, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
  return { body: { bytes: Buffer.from(text), isText: true }, className: className ?? objectClass };
}

/** The body as it came, to be sent on. */
export function copyOfBody(frame: Frame): Body {
  return { bytes: frame.body, isText: !isBytes(frame) && !frame.body.includes(0) };
}

/** ActiveMQ numbers the session of a STOMP client -1, and such a client sends only text and bytes. */
const ID_FROM_STOMP = /^ID:.+:-1:\d+:\d+$/;

/** STOMP shows an ObjectMessage, a MapMessage and a StreamMessage as it shows empty text, unless a header tells. */
export function mayHideBody(frame: Frame): boolean {
  const { headers, body } = frame;
  if (body.length > 0 || isBytes(frame) || (headers._classname ?? headers.type) === STRING) return false;
  const isFromStomp = ID_FROM_STOMP.test(headers['message-id'] ?? '') && headers.transformation === undefined;
  return !(isFromStomp || headers['amq-msg-type'] === 'text' || headers['content-type']?.startsWith('text/'));
}

export function hiddenBodyError(): Error {
  const cause = 'which is how STOMP delivers empty text, but also an ObjectMessage, a MapMessage or a StreamMessage';
  return badPayload(`The message has no body, ${cause}. If only text is sent here, set empty-body=text.`);
}

export function decodeBody(frame: Frame): unknown {
  const { headers, body } = frame;
  if (body.subarray(0, 4).equals(SERIALISED)) throw badPayload('The body is a serialised Java object. Send JSON.');
  if (isBytes(frame)) return body;
  const text = isUtf8(body) ? body.toString() : fromJavaUtf8(body);
  if (text === undefined) throw badPayload('The body of a text message is not UTF-8.');
  const className = headers._classname ?? headers.type;
  if (className === STRING) return text;
  const box = BOXES.get(className);
  if (box && !box[0].test(text.trim())) throw badPayload(`The body is not a ${className}.`);
  if (box) return box[1](text.trim());
  try {
    return headers._classname === undefined ? text : JSON.parse(text);
  } catch {
    // The parser's error quotes the payload, which may hold a secret.
    throw badPayload('The body is not JSON, though the message has a "_classname".');
  }
}

function isBytes({ headers }: Frame): boolean {
  return headers['content-length'] !== undefined && headers['amq-msg-type'] !== 'text';
}

/** ActiveMQ passes on Java's variant of UTF-8, in which a NUL has two bytes and each half of a surrogate pair three. */
function fromJavaUtf8(body: Buffer): string | undefined {
  const bits = (bytes: string, at: number): number => bytes.charCodeAt(at) & 0x3f;
  const half = (bytes: string, at: number): number => 0xd000 | (bits(bytes, at + 1) << 6) | bits(bytes, at + 2);
  const standard = body
    .toString('latin1')
    .replaceAll('\xc0\x80', '\0')
    .replace(/\xed[\xa0-\xaf][\x80-\xbf]\xed[\xb0-\xbf][\x80-\xbf]/g, (pair) =>
      Buffer.from(String.fromCharCode(half(pair, 0), half(pair, 3))).toString('latin1'),
    );
  const bytes = Buffer.from(standard, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : undefined;
}
