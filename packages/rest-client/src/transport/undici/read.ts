import type { Readable } from 'node:stream';
import { ByteCollector } from '@tenon/core/support';
import { operationOf, tooLarge } from '../../errors.js';
import type { StreamKind } from '../../stream-kind.js';
import type { OpenResponse } from '../transport.js';
import { decompressed, wasEmpty } from './codings.js';
import type { Request } from './request.js';

/** Beyond this, a new connection is cheaper than reading on. */
const MAX_DISCARDED = 64 * 1024;

/** What one hop brings back. It is plain data, since the app's filters may copy it. */
export interface Answer {
  readonly request: Request;
  readonly kind: StreamKind | undefined;
  readonly status: number;
  readonly headers: OpenResponse['headers'];
  readonly body: Readable;
  /** What the call rejects with if the body breaks. */
  explain(cause: unknown): unknown;
}

export class OpenAnswer implements OpenResponse {
  readonly status: number;
  readonly headers: OpenResponse['headers'];
  readonly #answer: Answer;

  constructor(answer: Answer) {
    this.status = answer.status;
    this.headers = answer.headers;
    this.#answer = answer;
  }

  readAll(maxSize: number): Promise<Buffer> {
    const answer = this.#answer;
    const body = decompressed(answer);
    // Events cost a good deal less than async iteration.
    return new Promise((resolve, reject) => {
      const chunks = new ByteCollector();
      let size = 0;
      const fail = (cause: unknown): void => {
        if (wasEmpty(body, cause)) resolve(Buffer.alloc(0));
        else reject(answer.explain(cause));
      };
      if (body.destroyed) return fail(body.errored);
      body.on('error', fail);
      body.on('end', () => resolve(chunks.take()));
      body.on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size <= maxSize) return chunks.add(chunk);
        reject(tooLarge(`${operationOf(answer.request.endpoint)} got a response`, maxSize));
        body.destroy();
        this.cancel();
      });
    });
  }

  async *chunks(): AsyncGenerator<Buffer> {
    const body = decompressed(this.#answer);
    try {
      yield* body;
    } catch (cause) {
      if (!wasEmpty(body, cause)) throw this.#answer.explain(cause);
    }
  }

  cancel(): void {
    this.#answer.body.destroy();
  }
}

/** Reads a short body away in the background, which keeps its connection. */
export function discard({ body }: Answer): void {
  let size = 0;
  body.on('data', (chunk: Buffer) => {
    size += chunk.length;
    if (size > MAX_DISCARDED) body.destroy();
  });
}
