// As much of Protocol Buffers as the stub of Pulsar needs. A message is its fields by number.
type Value = number | bigint | string | Buffer | Fields;
export type Fields = { [field: number]: Value | Value[] | undefined };

function varint(value: bigint) {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, value);
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Buffer.from([...bytes, Number(rest)]);
}

export function encode(fields: Fields): Buffer {
  const parts = Object.entries(fields).flatMap(([field, values = []]) =>
    [values].flat().flatMap((value) => {
      const tag = BigInt(field) << 3n;
      if (typeof value === 'number' || typeof value === 'bigint') return [varint(tag), varint(BigInt(value))];
      const bytes = typeof value === 'string' || Buffer.isBuffer(value) ? Buffer.from(value) : encode(value);
      return [varint(tag | 2n), varint(BigInt(bytes.length)), bytes];
    }),
  );
  return Buffer.concat(parts);
}

export class Decoded {
  readonly #values: [field: number, value: bigint | Buffer][] = [];

  constructor(bytes: Buffer) {
    let at = 0;
    const next = () => {
      let value = 0n;
      for (let shift = 0n, byte = 128; byte > 127; shift += 7n) {
        byte = bytes[at++]!;
        value |= BigInt(byte & 127) << shift;
      }
      return value;
    };
    while (at < bytes.length) {
      const [tag, value] = [Number(next()), next()];
      const length = (tag & 7) === 2 ? Number(value) : undefined;
      this.#values.push([tag >> 3, length === undefined ? value : bytes.subarray(at, at + length)]);
      at += length ?? 0;
    }
  }

  #all = (field: number) => this.#values.filter(([number]) => number === field).map(([, value]) => value);
  bigints = (field: number) => this.#all(field) as bigint[];
  int = (field: number) => this.bigints(field).map(Number)[0];
  text = (field: number) => this.#all(field)[0]?.toString();
  messages = (field: number) => this.#all(field).map((bytes) => new Decoded(bytes as Buffer));
}

/** A size, the size of the command, the command, and what a SEND or a MESSAGE carries. */
export function frameOf(type: number, command: Fields, rest: Buffer = Buffer.alloc(0)) {
  const bytes = encode({ 1: type, [type]: command });
  const sizes = Buffer.alloc(8);
  sizes.writeUInt32BE(4 + bytes.length + rest.length);
  sizes.writeUInt32BE(bytes.length, 4);
  return Buffer.concat([sizes, bytes, rest]);
}

export function readFrame(frame: Buffer) {
  const end = 8 + frame.readUInt32BE(4);
  const base = new Decoded(frame.subarray(8, end));
  const type = base.int(1)!;
  return { type, command: base.messages(type)[0]!, rest: frame.subarray(end) };
}

function takeSized(bytes: Buffer) {
  const end = 4 + bytes.readUInt32BE();
  return [new Decoded(bytes.subarray(4, end)), bytes.subarray(end)] as const;
}

/** The messages in what a SEND carries: a checksum, the metadata, and a payload or a batch of them. */
export function messagesIn(carried: Buffer) {
  const propertiesOf = (metadata: Decoded, field: number) =>
    Object.fromEntries(metadata.messages(field).map((pair) => [pair.text(1), pair.text(2)]));
  let [metadata, rest] = takeSized(carried.subarray(6));
  const count = metadata.int(11);
  if (count === undefined)
    return [{ text: String(rest), key: metadata.text(6), properties: propertiesOf(metadata, 4) }];
  return Array.from({ length: count }, () => {
    const [single, after] = takeSized(rest);
    rest = after.subarray(single.int(3));
    return { text: String(after.subarray(0, single.int(3))), key: single.text(2), properties: propertiesOf(single, 1) };
  });
}
