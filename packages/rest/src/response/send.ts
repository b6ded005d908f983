import type { Exchange } from '../exchange.js';
import { compileResponseFilters, filtersFor } from '../filters.js';
import { isFormLike, writeFormData } from '../media/form-data.js';
import { EVENTS_TYPE, essenceOf, isJson, JSON_TYPE, PROBLEM_TYPE } from '../media/media-types.js';
import type { Plan } from '../plan.js';
import { andThen, type Pending } from '../steps.js';
import { chooseCoding, compress } from './compression.js';
import { isNotModified } from './conditional.js';
import { sendEvents } from './event-stream.js';
import { isFetchBody } from './fetch-response.js';
import { encodeText, labelCharset, writeHead } from './head.js';
import { lossReporter, type OnLoss, toJson } from './json.js';
import { badResult, checkedHeaders, hasNoBody, inferType, isFinalStatus, type Reply } from './reply.js';
import { sendChunks } from './send-chunks.js';
import { isStream, releaseOnClose } from './streams.js';
import type { Payload } from './writers.js';

/** Puts a reply through the response filters, and writes it. */
export type Send = (exchange: Exchange, reply: Reply) => Pending;

export function createSend({ filters, writerFor, eventStreams, logger }: Plan): Send {
  const onLossAt = lossReporter(logger);
  const globalFilters = compileResponseFilters(filtersFor(filters));

  const write: Send = (exchange, reply) => {
    const { status, headers, body } = reply;
    if (!isFinalStatus(status)) throw badResult('The status must be a whole number from 200 to 599.');
    if (body === undefined || hasNoBody(status)) return sendNothing(exchange, reply);
    const type = String(headers['content-type'] ?? inferType(body));
    const essence = essenceOf(type) ?? type;
    headers['content-type'] = type;
    const onLoss = onLossAt(exchange.target?.name);
    if (essence === EVENTS_TYPE && isStream(body)) return sendEvents(exchange, reply, body, eventStreams, onLoss);
    const writer = writerFor && essence !== PROBLEM_TYPE && !isFetchBody(body) && writerFor(body, essence);
    if (!writer && essence.startsWith('multipart/') && isFormLike(body)) {
      const { boundary, content } = writeFormData(body, (value) => toJson(value, onLoss));
      headers['content-type'] = `${type.replace(/;\s*boundary=[^;]*/i, '')}; boundary=${boundary}`;
      return sendPayload(exchange, reply, content);
    }
    if (!writer) return sendPayload(exchange, reply, serialise(body, onLoss, essence));
    return andThen(writer.write(body, { type, endpoint: exchange.endpoint }), (payload) => {
      releaseOnClose(exchange, payload);
      return sendPayload(exchange, reply, serialise(payload, onLoss));
    });
  };

  return (exchange, reply) => {
    const responseFilters = exchange.target ? exchange.target.responseFilters : globalFilters;
    if (!responseFilters) return write(exchange, reply);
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
