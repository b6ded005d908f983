import { IncomingMessage, type ServerResponse } from 'node:http';
import type { RequestParts } from '../bridge/incoming.js';
import { type Host, templateOf } from './host.js';

interface HonoRoute {
  readonly path: string;
  readonly method: string;
  readonly handler: { readonly length: number };
}

interface HonoRequest {
  readonly raw: Request;
  readonly routeIndex: number;
  readonly bodyCache: { readonly formData?: Promise<FormData> };
  readonly matchedRoutes?: readonly HonoRoute[];
  arrayBuffer(): Promise<ArrayBuffer>;
}

interface BunServer {
  requestIP?(request: Request): { readonly address: string } | null;
}

/** What each runtime's server gives Hono beside the request. */
interface Bindings extends BunServer {
  readonly incoming?: IncomingMessage;
  readonly outgoing?: ServerResponse;
  readonly server?: BunServer;
  readonly remoteAddr?: { readonly hostname?: string };
}

export interface HonoContext {
  readonly req: HonoRequest;
  readonly env: Bindings | undefined;
  readonly error: unknown;
  res: Response;
}

/** Under `@hono/node-server`, they tell exactly when a response ends. */
export function nodeObjectsOf({ env }: HonoContext): Host['own'] {
  const { incoming: request, outgoing: response } = env ?? {};
  return request instanceof IncomingMessage && response ? { request, response } : undefined;
}

export function peerOf({ env, req }: HonoContext): string | undefined {
  const bun = env?.server ?? env;
  return env?.incoming?.socket?.remoteAddress ?? env?.remoteAddr?.hostname ?? bun?.requestIP?.(req.raw)?.address;
}

/** From version 5, only `hono/route` offers them, and it reads them from under a symbol. */
function matchedRoutesOf(req: HonoRequest): readonly HonoRoute[] {
  if (req.matchedRoutes) return req.matchedRoutes;
  const [key] = Object.getOwnPropertySymbols(Object.getPrototypeOf(req));
  const matches: readonly [[unknown, HonoRoute]][] | undefined = key && Reflect.get(req, key)?.[0];
  return matches?.map(([[, route]]) => route) ?? [];
}

/** Hono tells middleware from a handler by whether it takes `next`. */
export function routeOf({ req }: HonoContext): string | undefined {
  const routes = matchedRoutesOf(req).slice(req.routeIndex + 1);
  const route = routes.find(({ handler }) => handler.length < 2) ?? routes.findLast(({ method }) => method !== 'ALL');
  return route && templateOf(route.path);
}

/** The request, with its body anew if earlier middleware has read it. */
export async function requestOf({ req }: HonoContext): Promise<RequestParts> {
  const { raw, bodyCache } = req;
  if (!raw.bodyUsed) return raw;
  const headers = new Headers(raw.headers);
  headers.delete('content-length');
  const parts = { url: raw.url, method: raw.method, headers, signal: raw.signal };
  // Hono 4 may keep nothing but the parsed form, which is then written with a new boundary.
  const form = Object.keys(bodyCache)[0] === 'formData' && (await bodyCache.formData?.catch(() => undefined));
  if (form) {
    const isMultipart = /^multipart\//i.test(headers.get('content-type') ?? '');
    const rewritten = new Response(isMultipart ? form : new URLSearchParams([...form] as [string, string][]));
    headers.set('content-type', rewritten.headers.get('content-type') as string);
    return { ...parts, body: rewritten.body };
  }
  async function pull(controller: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>): Promise<void> {
    controller.enqueue(new Uint8Array(await req.arrayBuffer()));
    controller.close();
  }
  return { ...parts, body: new ReadableStream({ pull }, { highWaterMark: 0 }) };
}
