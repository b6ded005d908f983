import { type Agent, request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import type { Random } from '../random.js';

export interface Request {
  readonly port: number;
  readonly method: string;
  readonly path: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
  readonly timeoutMs: number;
}

export type Reply =
  | { readonly kind: 'answer'; readonly status: number; readonly type: string | undefined; readonly text: string }
  | { readonly kind: 'failure'; readonly reason: string; readonly isReusedSocket: boolean }
  | { readonly kind: 'dropped' | 'hung' };

export function send({ port, method, path, headers, body, timeoutMs }: Request, agent: Agent): Promise<Reply> {
  return new Promise((resolve) => {
    const request = httpRequest({ host: '127.0.0.1', port, method, path, headers, agent });
    const timer = setTimeout(() => {
      resolve({ kind: 'hung' });
      request.destroy();
    }, timeoutMs);
    const fail = (isReusedSocket: boolean) => (error: Error) =>
      resolve({ kind: 'failure', reason: error.message, isReusedSocket });
    request.on('close', () => clearTimeout(timer));
    request.on('error', (error) => fail(request.reusedSocket)(error));
    request.on('response', (response) => {
      const head = {
        kind: 'answer',
        status: response.statusCode ?? 0,
        type: response.headers['content-type'],
      } as const;
      text(response).then((text) => resolve({ ...head, text }), fail(false));
    });
    request.end(body);
  });
}

function bytesOf({ method, path, headers, body }: Request): string {
  const lines = Object.entries({ ...headers, host: '127.0.0.1', 'content-length': body.length });
  return `${method} ${path} HTTP/1.1\r\n${lines.map(([name, value]) => `${name}: ${value}\r\n`).join('')}\r\n${body}`;
}

/** Within the body if there is one, at times, and else within the head. */
function partOf(request: Request, random: Random): string {
  const bytes = bytesOf(request);
  const reach = request.body && random.below(4) > 0 ? request.body.length : bytes.length - 1;
  return bytes.slice(0, -1 - random.below(reach));
}

/** Hangs up or resets: within the request, while it is handled, or at the answer's first bytes. */
export async function sendAndDrop(request: Request, random: Random): Promise<Reply> {
  const moment = random.pick(['request', 'handler', 'handler', 'answer']);
  const socket = connect(request.port, '127.0.0.1').on('error', () => {});
  await new Promise((resolve) =>
    socket.write(moment === 'request' ? partOf(request, random) : bytesOf(request), resolve),
  );
  if (moment === 'answer') {
    await new Promise((resolve) =>
      socket
        .on('data', resolve)
        .on('close', resolve)
        .setTimeout(1000, () => resolve(0)),
    );
  } else await delay(random.below(8));
  if (socket.writable && random.below(2) === 0) socket.resetAndDestroy();
  else socket.destroy();
  return { kind: 'dropped' };
}

/** Sends part of the request, and waits for the server to give up on it. */
export function sendAndStall(request: Request, random: Random): Promise<Reply> {
  return new Promise((resolve) => {
    const socket = connect(request.port, '127.0.0.1');
    let received = '';
    socket.setTimeout(request.timeoutMs, () => {
      resolve({ kind: 'hung' });
      socket.destroy();
    });
    socket.on('data', (chunk) => {
      received += chunk;
    });
    socket.on('error', () => {});
    socket.on('close', () => {
      const [, status] = /^HTTP\/1\.1 (\d+)/.exec(received) ?? [];
      if (!status) return resolve({ kind: 'failure', reason: 'Closed without an answer', isReusedSocket: false });
      const [, type] = /^content-type: (.*)$/im.exec(received) ?? [];
      // A request that is refused for its head alone gets its answer, and a 408 may follow that.
      const text = received.split('\r\n\r\n')[1]?.replace(/HTTP\/1\.1 408.*/s, '') ?? '';
      resolve({ kind: 'answer', status: Number(status), type, text });
    });
    socket.write(partOf(request, random));
  });
}
