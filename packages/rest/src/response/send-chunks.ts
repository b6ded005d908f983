import type { Exchange } from '../exchange.js';
import { charsetOf, UTF_8 } from '../media/charsets.js';
import { type Coding, createCompressor } from './compression.js';
import { dropFalseCoding, isFetchBody } from './fetch-response.js';
import { encodeText, labelCharset, writeHead } from './head.js';
import { badResult, type Reply } from './reply.js';
import { pump } from './streams.js';

/** The head waits for the first chunk, so that a failure before it can still be answered as an error. */
export async function sendChunks(
  exchange: Exchange,
  reply: Reply,
  chunks: AsyncIterable<unknown>,
  coding: Coding | undefined,
): Promise<void> {
  const { request, response } = exchange;
  if (request.method === 'HEAD') return void writeHead(exchange, reply)?.end();
  const charset = charsetOf(String(reply.headers['content-type'])) ?? UTF_8;
  const compressor = coding && createCompressor(coding);
  const mayBeDecoded = isFetchBody(chunks) && !coding && reply.headers['content-encoding'] !== undefined;

  function start(isText: boolean): void {
    if (response.headersSent) return;
    labelCharset(reply.headers, isText);
    // A stream that misses the length given for it is cut, like any other that fails.
    response.strictContentLength = true;
    writeHead(exchange, reply);
  }

  try {
    const isComplete = await pump(exchange, chunks, async (chunk) => {
      if (typeof chunk !== 'string' && !(chunk instanceof Uint8Array)) {
        throw badResult('A stream must give strings or bytes. For events, declare produces: ["text/event-stream"].');
      }
      const bytes = typeof chunk === 'string' ? encodeText(chunk, charset) : chunk;
      const written = compressor ? await compressor.add(bytes) : bytes;
      if (mayBeDecoded && !response.headersSent) dropFalseCoding(reply.headers, Buffer.from(written));
      start(typeof chunk === 'string');
      return !exchange.isClosed && response.write(written);
    });
    if (!isComplete) return;
    const rest = await compressor?.end();
    start(false);
    if (!exchange.isClosed) response.end(rest);
  } finally {
    compressor?.close();
  }
}
