import type { IncomingMessage, ServerResponse } from 'node:http';

/** What another framework does and knows for one request. Each adapter makes one of these, and no more. */
export interface Host {
  /** Runs the host's own routes. A host that can tell when they have settled gives a promise. */
  passOn(): unknown;
  /** Says that Tenon will answer. A promise lets the host's own hooks run first. */
  release?(): unknown;
  /** The template of the host's route, as far as it is known yet. Without it, Express's is looked for. */
  route?(): string | undefined;
  /** The template of the place where Tenon is mounted. */
  readonly prefix?: string | undefined;
  /** Node's objects on which the host answers its own routes, if Tenon was given others. */
  readonly own?: { readonly request: IncomingMessage; readonly response: ServerResponse } | undefined;
}

/** Writes `/users/:id` as `/users/{id}`, without the expression that Hono allows after a name. */
export function templateOf(path: string): string {
  return path.replace(/:(\w+)(?:\{.*?\}(?=\??(?:\/|$)))?/g, '{$1}');
}
