import { createHash, type Hash, hash as hashAtOnce } from 'node:crypto';
import type { HandlerInput } from '../request/input.js';

/** Only a value that contains itself gets this deep. */
const DEEPEST = 2000;

class Incomparable extends Error {}

/**
 * Makes digests of one request's input. They are stored, so what goes into them must stay the same from release to
 * release.
 */
export class Fingerprinter {
  readonly #key: string;
  readonly #fields: readonly unknown[];
  readonly #contents = new Map<Blob, Promise<Buffer>>();

  /** @param fields are the headers and the cookies that count. */
  constructor(key: string, fields: readonly unknown[]) {
    this.#key = key;
    this.#fields = fields;
  }

  /**
   * @param trustsInstances is whether an instance of a class is judged by what it shows, which may not be all.
   * @returns `undefined` if the input holds something that cannot be compared.
   */
  async digestOf(input: HandlerInput, trustsInstances: boolean): Promise<string | undefined> {
    const outline = new Outline(trustsInstances);
    try {
      // The key is not stored, so with it nobody can try out passwords against a stored digest.
      outline.add([this.#key, input.params, input.query, ...this.#fields, input.body], 0);
    } catch (error) {
      if (error instanceof Incomparable) return undefined;
      throw error;
    }
    if (outline.bytes.length === 0) return hashAtOnce('sha256', outline.text, 'base64url');
    const hash = createHash('sha256').update(outline.text);
    for (const bytes of outline.bytes) hash.update(bytes instanceof Blob ? await this.#contentOf(bytes) : bytes);
    return hash.digest('base64url');
  }

  #contentOf(blob: Blob): Promise<Buffer> {
    const digest = this.#contents.get(blob) ?? feed(createHash('sha256'), blob);
    this.#contents.set(blob, digest);
    return digest;
  }
}

async function feed(hash: Hash, blob: Blob): Promise<Buffer> {
  for await (const chunk of blob.stream()) hash.update(chunk);
  return hash.digest();
}

function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/** A value as text that no other value has, with its bytes set aside in their order. */
class Outline {
  text = '';
  readonly bytes: (Uint8Array | Blob)[] = [];
  readonly #trustsInstances: boolean;

  constructor(trustsInstances: boolean) {
    this.#trustsInstances = trustsInstances;
  }

  add(value: unknown, depth: number): void {
    if (typeof value === 'function' || typeof value === 'symbol' || depth > DEEPEST) throw new Incomparable();
    if (typeof value === 'string') this.text += JSON.stringify(value);
    else if (typeof value === 'bigint') this.text += `${value}n`;
    else if (typeof value !== 'object' || value === null) this.text += String(value);
    else {
      const [kind, items] = this.#partsOf(value);
      this.text += `${kind}(`;
      for (const item of items) this.add(item, depth + 1);
      this.text += ')';
    }
    this.text += ',';
  }

  #partsOf(value: object): [kind: string, items: Iterable<unknown>] {
    if (Array.isArray(value)) return ['list', value];
    if (isPlain(value)) return ['object', membersOf(value)];
    if (value instanceof Date) return ['date', [value.getTime()]];
    if (value instanceof URL) return ['url', [value.href]];
    if (value instanceof Set) return ['set', value];
    if (value instanceof Map) return ['map', value];
    if (value instanceof Blob) {
      this.bytes.push(value);
      return ['file', [Reflect.get(value, 'name'), value.type]];
    }
    if (value instanceof ArrayBuffer) return this.#partsOf(new Uint8Array(value));
    if (ArrayBuffer.isView(value)) {
      this.bytes.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      return ['bytes', [value.byteLength]];
    }
    const shown = this.#trustsInstances && !(Symbol.asyncIterator in value) ? shownBy(value) : [];
    if (shown.length === 0) throw new Incomparable();
    return ['instance', shown];
  }
}

function membersOf(object: object): unknown[] {
  const members: unknown[] = [];
  for (const name of Object.keys(object).sort()) {
    const value: unknown = Reflect.get(object, name);
    if (value !== undefined) members.push(name, value);
  }
  return members;
}

function shownBy(instance: object): unknown[] {
  const { toJSON, toString: toText } = instance as { toJSON?: unknown; toString?: unknown };
  const isTelling = (method: unknown): method is () => unknown =>
    typeof method === 'function' && method !== Object.prototype.toString;
  return [
    ...membersOf(instance).filter((member) => typeof member !== 'function'),
    ...[toJSON, toText].filter(isTelling).map((method) => method.call(instance)),
    ...(Symbol.iterator in instance ? [Array.from(instance as Iterable<unknown>)] : []),
  ];
}
