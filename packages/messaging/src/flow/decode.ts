import type { Schema } from '@tenon/core';
import { isThenable, validateInput } from '@tenon/core/support';
import { badPayload } from '../errors.js';

export const FORMATS = ['json', 'text', 'bytes'] as const;
export type Format = (typeof FORMATS)[number];

/** A box, since the payload may be a promise itself. */
type Decoded = { readonly value: unknown };
type Verdict = Awaited<ReturnType<Schema['~standard']['validate']>>;

/** Gives the payload that a consumer asked for, or else throws. Only an asynchronous schema makes it wait. */
export type Decode = (payload: unknown) => Decoded | Promise<Decoded>;

export function decoderOf(channel: string, schema: Schema | undefined, format: Format | undefined): Decode | undefined {
  if (!schema && !format) return undefined;
  const utf8 = new TextDecoder('utf-8', { fatal: true });

  function convert(payload: unknown): unknown {
    if (format === 'bytes') return typeof payload === 'string' ? Buffer.from(payload) : payload;
    try {
      const text = payload instanceof Uint8Array ? utf8.decode(payload) : payload;
      return format !== 'text' && typeof text === 'string' ? JSON.parse(text) : text;
    } catch {
      // The parser's error quotes the payload, which may hold a secret.
      throw badPayload(`A payload on the channel "${channel}" is not ${format === 'text' ? 'UTF-8' : 'JSON'}.`);
    }
  }

  function accept(result: Verdict): Decoded {
    if (!result.issues) return result;
    const issues = result.issues.slice(0, 10).map(({ path = [], message }) => {
      const keys = path.map((step) => String(typeof step === 'object' ? step.key : step));
      return keys.length > 0 ? `${keys.join('.')}: ${message}` : message;
    });
    throw badPayload(`A payload on the channel "${channel}" does not fit its schema: ${issues.join('; ')}`);
  }

  return (payload) => {
    const value = convert(payload);
    if (!schema) return { value };
    const result = validateInput(schema, value);
    return isThenable(result) ? Promise.resolve(result).then(accept) : accept(result);
  };
}
