/** What a query needs to know of a column. */
export interface Field {
  readonly name: string;
  readonly dataTypeID: number;
  readonly format: string;
}

const NULL_LENGTH = -1;
const TEXT_FORMAT = 0;
/** What follows a column's name: its table, place, type, size, modifier and format. */
const [TYPE_OFFSET, FORMAT_OFFSET, FIELD_SIZE] = [6, 16, 18];
/** V8 copies a slice up to this length. A longer one would keep all that came with it in memory. */
const LONGEST_COPIED_SLICE = 12;

/** Bytes that came from PostgreSQL in one piece. Each method reads a message whose content begins at `start`. */
export class Messages {
  readonly #bytes: Buffer;
  /** A character for each byte. To cut a short text from it is cheaper than a call into Node. */
  #latin1: string | undefined;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  rowDescription(start: number): Field[] {
    const bytes = this.#bytes;
    const fields = new Array<Field>(bytes.readUInt16BE(start));
    for (let index = 0, at = start + 2; index < fields.length; index++) {
      const nameEnd = this.#zeroAfter(at);
      const name = this.#text(at, nameEnd);
      at = nameEnd + 1;
      const format = bytes.readInt16BE(at + FORMAT_OFFSET) === TEXT_FORMAT ? 'text' : 'binary';
      fields[index] = { name, dataTypeID: bytes.readUInt32BE(at + TYPE_OFFSET), format };
      at += FIELD_SIZE;
    }
    return fields;
  }

  dataRow(start: number): (string | null)[] {
    const bytes = this.#bytes;
    const values = new Array<string | null>(bytes.readUInt16BE(start));
    for (let index = 0, at = start + 2; index < values.length; index++) {
      const length = bytes.readInt32BE(at);
      at += 4;
      values[index] = length === NULL_LENGTH ? null : this.#text(at, at + length);
      at += Math.max(length, 0);
    }
    return values;
  }

  /** Such as `INSERT 0 1`. */
  commandTag(start: number): string {
    return this.#text(start, this.#zeroAfter(start));
  }

  #zeroAfter(start: number): number {
    let at = start;
    while (this.#bytes[at]) at++;
    return at;
  }

  #text(start: number, end: number): string {
    const bytes = this.#bytes;
    if (end - start > LONGEST_COPIED_SLICE || !isAscii(bytes, start, end)) return bytes.toString(undefined, start, end);
    this.#latin1 ??= bytes.toString('latin1');
    return this.#latin1.slice(start, end);
  }
}

function isAscii(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((bytes[at] as number) > 0x7f) return false;
  return true;
}
