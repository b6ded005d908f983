import { isThenable } from '@tenon/core/support';
import type { Exchange } from '../exchange.js';
import { compileResponseFilters, filtersFor } from '../filters.js';
import { isFormLike, writeFormData } from '../media/form-data.js';
import { EVENTS_TYPE, essenceOf, isJson, JSON_TYPE, PROBLEM_TYPE } from '../media/media-types.js';
import type { Plan } from '../plan.js';
import { type Awaitable, andThen, type Pending } from '../steps.js';
import { chooseCoding, compress } from './compression.js';
import { isNotModified } from './conditional.js';
import { sendEvents } from './event-stream.js';
import { isFetchBody } from './fetch-response.js';
import { encodeText, labelCharset, writeHead } from './head.js';
import { lossReporter, type OnLoss, toJson } from './json.js';
import {
  badResult,
  type CheckedReply,
  checkedHeaders,
  hasNoBody,
  inferType,
  type Reply,
  requireFinalStatus,
} from './reply.js';
import { sendChunks } from './send-chunks.js';
import { isStream, releaseOnClose } from './streams.js';
import type { Payload } from './writers.js';

/** Puts a reply through the response filters, and writes it. */
export type Send = (exchange: Exchange, reply: Reply) => Pending;

/** Turns the body of a reply into what is sent. `onWriter` hears if a writer of the application does that. */
export type WriteBody = (exchange: Exchange, reply: Reply, onWriter?: () => void) => Awaitable<Payload>;

export function compileBodyWriting(
  { writerFor, logger }: Pick<Plan, 'writerFor' | 'logger'>,
  onLossAt = lossReporter(logger),
): WriteBody {
  return (exchange, { headers, body, writeJson }: CheckedReply, onWriter) => {
    const type = String(headers['content-type']);
    const essence = essenceOf(type) ?? type;
    const onLoss = onLossAt(exchange.target?.name);
    const writer = writerFor && essence !== PROBLEM_TYPE && !isFetchBody(body) && writerFor(body, essence);
    if (!writer && essence.startsWith('multipart/') && isFormLike(body)) {
      const { boundary, content } = writeFormData(body, (value) => toJson(value, onLoss));
      headers['content-type'] = `${type.replace(/;\s*boundary=[^;]*/i, '')}; boundary=${boundary}`;
      return content;
    }
    if (!writer) return writeJson && isJson(essence) ? writeJson(body) : serialise(body, onLoss, essence);
    onWriter?.();
    const take = (payload: Payload): Payload => {
      releaseOnClose(exchange, payload);
      return serialise(payload, onLoss);
    };
    const written = writer.write(body, { type, endpoint: exchange.endpoint });
    return isThenable(written) ? Promise.resolve(written).then(take) : take(written);
  };
}

export function createSend(plan: Plan): Send {
  const { filters, eventStreams, logger } = plan;
  const onLossAt = lossReporter(logger);
  const writeBody = compileBodyWriting(plan, onLossAt);
  const globalFilters = compileResponseFilters(filtersFor(filters));

  const write: Send = (exchange, reply) => {
    const { status, headers, body } = reply;
    requireFinalStatus(status);
    if (body === undefined || hasNoBody(status)) return sendNothing(exchange, reply);
    const type = String(headers['content-type'] ?? inferType(body));
    headers['content-type'] = type;
    if (isStream(body) && essenceOf(type) === EVENTS_TYPE) {
      return sendEvents(exchange, reply, body, eventStreams, onLossAt(exchange.target?.name));
    }
    const payload = exchange.writtenBody?.(reply) ?? writeBody(exchange, reply);
    return andThen(payload, (written) => sendPayload(exchange, reply, written));
  };

  return (exchange, reply: CheckedReply) => {
    const responseFilters = exchange.target ? exchange.target.responseFilters : globalFilters;
    if (!responseFilters) return write(exchange, reply);
    delete reply.writeJson;
    const { body } = reply;
    const { location } = reply.headers;
    return responseFilters(exchange, reply).then(() => {
      if (reply.body !== body) releaseOnClose(exchange, reply.body);
      const headers = checkedHeaders(exchange, reply.headers);
      // That of a Fetch Response may be relative, and stays so.
      if (location !== undefined && reply.headers.location === location) headers.location = location;
      return write(exchange, { ...reply, headers });
    });
  };
}

/** The built-in writers. Without a type, the value must be written already. */
function serialise(body: unknown, onLoss: OnLoss, essence?: string): Payload {
  if (body instanceof Uint8Array || isStream(body) || body instanceof Blob) return body as Payload;
  // JSON.stringify would send a Response as an empty object.
  if (typeof (body as Response | null)?.arrayBuffer === 'function') {
    throw badResult('A fetch Response cannot be a body. Return it alone, or respond(status, response.body, headers).');
  }
  if (isJson(essence)) return toJson(body, onLoss);
  if (typeof body === 'string') return body;
  if (!essence) throw badResult('A writer must give a string, bytes or a stream.');
  throw badResult(`Nothing writes this result as ${essence}. Return a string, bytes or a stream, or add a bodyWriter.`);
}

function sendNothing(exchange: Exchange, reply: Reply): undefined {
  const { headers } = reply;
  if (reply.status === 200 && isNotModified(exchange, headers)) reply.status = 304;
  if (hasNoBody(reply.status)) {
    for (const name of ['content-length', 'content-type', 'content-encoding']) delete headers[name];
  } else if (exchange.request.method !== 'HEAD') {
    // The length that a HEAD handler gives is that of the body it leaves out.
    headers['content-length'] = '0';
  }
  writeHead(exchange, reply)?.end();
}

function sendPayload(exchange: Exchange, reply: Reply, payload: Payload): Pending {
  const { headers } = reply;
  let content = payload;
  if (headers['content-type'] !== JSON_TYPE) {
    const charset = labelCharset(headers, typeof content === 'string');
    if (typeof content === 'string') content = encodeText(content, charset);
  }
  if (typeof content === 'string' || content instanceof Uint8Array) {
    headers['content-length'] = String(Buffer.byteLength(content));
  } else if (content instanceof Blob) {
    headers['content-length'] = String(content.size);
    content = content.stream();
  }

  // Judged before compression weakens the tag, but answered after, so that a 304 has the headers of the 200.
  const isFresh = reply.status === 200 && isNotModified(exchange, headers);
  const coding = exchange.settings.compression ? chooseCoding(exchange, reply) : undefined;
  if (isFresh) return sendNothing(exchange, { ...reply, status: 304 });
  if (isStream(content)) return sendChunks(exchange, reply, content, coding);
  if (!coding) return void writeHead(exchange, reply)?.end(content);
  return compress(content, coding).then((compressed) => {
    headers['content-length'] = String(compressed.length);
    writeHead(exchange, reply)?.end(compressed);
  });
}
