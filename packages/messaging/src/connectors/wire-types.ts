import { badPayload, textOf } from '../errors.js';
import { encodePayload } from './encode.js';

/** Both directions throw `TENON_MESSAGING_BAD_PAYLOAD` for what does not fit. */
export interface Codec {
  encode(value: unknown): Buffer;
  decode(bytes: Buffer): unknown;
}

export function bytesOf(value: unknown): Buffer {
  const encoded = encodePayload(value);
  return typeof encoded === 'string' ? Buffer.from(encoded) : encoded;
}

function only(kind: string, fits: (value: unknown) => boolean, encode: Codec['encode']): Codec['encode'] {
  return (value) => {
    if (!fits(value))
      throw badPayload(`This channel sends only ${kind}, and a value of the type ${typeof value} is not.`);
    return encode(value);
  };
}

function fixed<T>(
  kind: string,
  size: number,
  fits: (value: unknown) => boolean,
  write: (bytes: Buffer, value: T) => void,
  read: (bytes: Buffer) => unknown,
): Codec {
  return {
    encode: only(kind, fits, (value) => {
      const bytes = Buffer.alloc(size);
      write(bytes, value as T);
      return bytes;
    }),
    decode(bytes) {
      if (bytes.length !== size)
        throw badPayload(`This channel reads ${kind} of ${size} bytes, and got ${bytes.length}.`);
      return read(bytes);
    },
  };
}

const isNumber = (value: unknown): boolean => typeof value === 'number';

const isInteger = (bits: number) => (value: unknown) => {
  if (typeof value !== 'bigint' && !Number.isSafeInteger(value)) return false;
  return BigInt.asIntN(bits, BigInt(value as number)) === BigInt(value as number);
};

type WireType = 'any' | 'bytes' | 'string' | 'boolean' | 'int32' | 'int64' | 'float' | 'double';

/** Java's encodings, which Kafka's serializers and Pulsar's schemas share. Numbers are big-endian. */
export const WIRE_TYPES: Readonly<Record<WireType, Codec>> = {
  any: { encode: bytesOf, decode: (bytes) => bytes },
  bytes: { encode: only('bytes', (value) => value instanceof Uint8Array, bytesOf), decode: (bytes) => bytes },
  string: { encode: only('text', (value) => typeof value === 'string', bytesOf), decode: (bytes) => bytes.toString() },
  boolean: fixed<boolean>(
    'true or false',
    1,
    (value) => typeof value === 'boolean',
    (bytes, value) => bytes.writeUInt8(Number(value)),
    (bytes) => bytes[0] !== 0,
  ),
  int32: fixed<number | bigint>(
    'a 32-bit integer',
    4,
    isInteger(32),
    (bytes, value) => bytes.writeInt32BE(Number(value)),
    (bytes) => bytes.readInt32BE(),
  ),
  int64: fixed<number | bigint>(
    'a 64-bit integer',
    8,
    isInteger(64),
    (bytes, value) => bytes.writeBigInt64BE(BigInt(value)),
    (bytes) => bytes.readBigInt64BE(),
  ),
  float: fixed<number>(
    'a 32-bit float',
    4,
    (value) => typeof value === 'number' && Number.isFinite(Math.fround(value)) === Number.isFinite(value),
    (bytes, value) => bytes.writeFloatBE(value),
    (bytes) => bytes.readFloatBE(),
  ),
  double: fixed<number>(
    'a 64-bit float',
    8,
    isNumber,
    (bytes, value) => bytes.writeDoubleBE(value),
    (bytes) => bytes.readDoubleBE(),
  ),
};

/** Holds an application's codec to the promises of `Codec`. */
export function guarded(
  name: string,
  own: { encode?(value: unknown): unknown; decode?(bytes: Buffer): unknown },
): Codec {
  function run(step: () => unknown): unknown {
    try {
      const result = step();
      if (!(result instanceof Promise)) return result;
      result.catch(() => {});
      throw new TypeError('It must not be asynchronous.');
    } catch (cause) {
      throw badPayload(`"${name}" failed: ${textOf(cause)}`, { cause });
    }
  }
  return {
    encode(value) {
      const encoded = run(() => own.encode?.(value));
      if (typeof encoded === 'string' || encoded instanceof Uint8Array) return bytesOf(encoded);
      throw badPayload(`"${name}" must encode to bytes or text.`);
    },
    decode: (bytes) => run(() => own.decode?.(bytes)),
  };
}
