import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';

export interface Representation {
  readonly type: string;
  readonly body: Buffer;
  readonly etag: string;
}

export type Loader = () => Promise<Representation>;

/** Runs `load` on first use and keeps the result. After a failure, the next use tries again. */
export function lazily(type: string, load: () => string | Buffer | Promise<string | Buffer>): Loader {
  let loaded: Promise<Representation> | undefined;
  async function represent(): Promise<Representation> {
    const body = Buffer.from(await load());
    return { type, body, etag: `"${createHash('sha256').update(body).digest('base64url').slice(0, 22)}"` };
  }
  return () => {
    loaded ??= represent().catch((error: unknown) => {
      loaded = undefined;
      throw error;
    });
    return loaded;
  };
}

export function reply(request: IncomingMessage, response: ServerResponse, { type, body, etag }: Representation): void {
  const headers = { etag, 'cache-control': 'no-cache', 'x-content-type-options': 'nosniff' };
  if (request.headers['if-none-match']?.includes(etag)) {
    response.writeHead(304, headers);
    response.end();
    return;
  }
  response.writeHead(200, { ...headers, 'content-type': type, 'content-length': body.length });
  response.end(request.method === 'HEAD' ? undefined : body);
}
