import { TenonError } from '@tenon/core';
import { expandCollections } from '@tenon/core/support';
import { badPayload } from '../errors.js';

function onLoss(kind: string, pointer: string): never {
  throw badPayload(`JSON cannot carry the ${kind} at ${pointer} of the payload. Put a list or a plain object there.`);
}

/**
 * What goes on the wire: bytes as they are, and all else as text to be sent in UTF-8. Objects become JSON, with a `Set` as a list
 * and a `Map` as an object.
 * @throws `TENON_MESSAGING_BAD_PAYLOAD` for what JSON cannot carry.
 */
export function encodePayload(payload: unknown): Buffer | string {
  if (typeof payload === 'string' || Buffer.isBuffer(payload)) return payload;
  if (typeof payload === 'number' || typeof payload === 'bigint' || typeof payload === 'boolean')
    return String(payload);
  if (ArrayBuffer.isView(payload)) return Buffer.from(payload.buffer, payload.byteOffset, payload.byteLength);
  if (payload instanceof ArrayBuffer) return Buffer.from(payload);
  let json: string | undefined;
  try {
    json = JSON.stringify(payload);
    if (json?.includes('{}')) json = JSON.stringify(expandCollections(payload, { onLoss }));
  } catch (cause) {
    if (cause instanceof TenonError) throw cause;
    throw badPayload('The payload cannot be written as JSON. Look for a cycle or a big integer in it.', { cause });
  }
  if (json === undefined) throw badPayload(`A payload of the type ${typeof payload} cannot be sent.`);
  return json;
}
