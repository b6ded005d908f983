import { isAscii } from 'node:buffer';
import { HttpError } from '../http-error.js';
import { UnreadableInputError } from '../request/validation.js';
import { parameterOf } from './media-types.js';

export interface Charset {
  readonly name: string;
  /** Drops one byte order mark. Gives `undefined` for bytes that are not valid. */
  decode(bytes: Buffer): string | undefined;
  /** Gives `undefined` for text that the charset cannot hold. Node writes a string as UTF-8. */
  encode(text: string): Buffer | string | undefined;
}

function strictly(label: string): Charset['decode'] {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  return (bytes) => {
    decoder ??= new TextDecoder(label, { fatal: true });
    try {
      return decoder.decode(bytes);
    } catch {
      // A decoder that has failed may remember that it has seen the start.
      decoder = undefined;
      return undefined;
    }
  };
}

export const UTF_8: Charset = { name: 'utf-8', decode: strictly('utf-8'), encode: (text) => text };
const UTF_16LE: Charset = {
  name: 'utf-16le',
  decode: strictly('utf-16le'),
  encode: (text) => Buffer.from(text, 'utf16le'),
};
const UTF_16BE: Charset = {
  name: 'utf-16be',
  decode: strictly('utf-16be'),
  encode: (text) => Buffer.from(text, 'utf16le').swap16(),
};
const UTF_16: Charset = {
  name: 'utf-16',
  decode: (bytes) => (bytes[0] === 0xff && bytes[1] === 0xfe ? UTF_16LE : UTF_16BE).decode(bytes),
  encode: UTF_16BE.encode,
};
export const LATIN_1: Charset = {
  name: 'iso-8859-1',
  decode: (bytes) => bytes.toString('latin1'),
  encode: (text) => (/[\u0100-\uffff]/.test(text) ? undefined : Buffer.from(text, 'latin1')),
};
const ASCII: Charset = {
  name: 'us-ascii',
  decode: (bytes) => (isAscii(bytes) ? bytes.toString('latin1') : undefined),
  encode: (text) => (/\P{ASCII}/u.test(text) ? undefined : text),
};

const ALL = [UTF_8, UTF_16LE, UTF_16BE, UTF_16, LATIN_1, ASCII];
const ALIASES: Readonly<Record<string, Charset>> = { utf8: UTF_8, latin1: LATIN_1, ascii: ASCII };

/** The charset that a media type names, UTF-8 if it names none, or `undefined` if it is not supported. */
export function charsetOf(mediaType: string): Charset | undefined {
  const label = parameterOf(mediaType, 'charset')?.toLowerCase();
  if (label === undefined) return UTF_8;
  return Object.hasOwn(ALIASES, label) ? ALIASES[label] : ALL.find(({ name }) => name === label);
}

/** @throws {HttpError} 415 for a charset that is not supported. */
export function requireCharset(mediaType = ''): Charset {
  const charset = charsetOf(mediaType);
  if (charset) return charset;
  throw new HttpError(415, `The charset is not supported. Use one of: ${ALL.map(({ name }) => name).join(', ')}.`);
}

/** @throws {HttpError} 400 for bytes that are not valid in the charset. */
export function decodeText(bytes: Buffer, charset: Charset): string {
  const text = charset.decode(bytes);
  if (text === undefined) throw new UnreadableInputError('body', `The body is not valid ${charset.name}.`);
  return text;
}

/** Node gives each byte of a header as one character. Those that are valid UTF-8 were meant as that. */
export function headerText(value: string): string {
  return UTF_8.decode(Buffer.from(value, 'latin1')) ?? value;
}
