/** `Buffer` in a project with Node's types, and `Uint8Array` in one without. */
export type Bytes = typeof globalThis extends { Buffer: { isBuffer(value: unknown): value is infer Type } }
  ? Type
  : Uint8Array;

/** Where there is a `Buffer`, bytes are one under either transport, so that a provider fits both. */
export function asBytes(data: Uint8Array): Bytes {
  return globalThis.Buffer?.from(data.buffer, data.byteOffset, data.length) ?? data;
}

export const utf8Of = (text = ''): Bytes => globalThis.Buffer?.from(text) ?? new TextEncoder().encode(text);

export const sizeOf = (text: string): number => globalThis.Buffer?.byteLength(text) ?? utf8Of(text).length;
