import type { IncomingMessage } from 'node:http';
import { TenonError } from '@tenon/core';
import { mediaTypeOf, parseObject, readBody } from '../http/body.js';
import { badRequest, JSON_TYPE, type Reply } from '../http/reply.js';
import { spansIn } from './otlp.js';
import type { Codec } from './protobuf.js';
import type { TraceStore } from './store.js';

const PROTOBUF_TYPE = 'application/x-protobuf';
const MAX_BYTES = 4 * 2 ** 20;
const JSON_CODEC: Codec = { decode: parseObject, encode: JSON.stringify };

/** Takes an OTLP/HTTP export, and answers in its encoding. */
export function createReceiver(traces: TraceStore): (request: IncomingMessage) => Promise<Reply> {
  let protobuf: Promise<Codec> | undefined;
  // Loaded on first use, so that an app whose console is off does not pay for it.
  const protobufCodec = (): Promise<Codec> => {
    protobuf ??= import('./protobuf.js').then((loaded) => loaded.protobufCodec());
    return protobuf;
  };

  return async (request) => {
    const type = mediaTypeOf(request, [PROTOBUF_TYPE, JSON_TYPE]);
    const body = await readBody(request, MAX_BYTES);
    const codec = type === JSON_TYPE ? JSON_CODEC : await protobufCodec();
    let rejectedSpans = 0;
    for (const span of spansIn(decode(codec, body))) {
      if (span) traces.add(span);
      else rejectedSpans++;
    }
    const errorMessage = 'A span needs a valid trace id, span id, start and end.';
    return { type, body: codec.encode(rejectedSpans > 0 ? { partialSuccess: { rejectedSpans, errorMessage } } : {}) };
  };
}

function decode(codec: Codec, body: Buffer): Record<string, unknown> {
  try {
    const message = codec.decode(body);
    if (Array.isArray(message.resourceSpans ?? [])) return message;
  } catch (error) {
    if (error instanceof TenonError && error.httpProblem?.status === 413) throw error;
    // The decoder's message may quote the body.
  }
  throw badRequest(400, 'The body is not an OTLP export of traces in the encoding that its Content-Type names.');
}
