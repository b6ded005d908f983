import type { IncomingMessage, ServerResponse } from 'node:http';
import { TenonError } from '@tenon/core';

export function checkOrigins(origins: readonly string[]): readonly string[] {
  const isOrigin = (text: string): boolean => text === '*' || URL.parse(text)?.origin === text;
  if (Array.isArray(origins) && origins.every(isOrigin)) return origins;
  throw new TenonError(
    'TENON_BAD_VALUE',
    'The origins must be a list of * or such as https://example.com, with no path.',
  );
}

/** Reading the document is a simple request, so there is no preflight to answer. */
export function allowOrigin(request: IncomingMessage, response: ServerResponse, origins: readonly string[]): void {
  const { origin } = request.headers;
  if (origins.includes('*')) response.setHeader('access-control-allow-origin', '*');
  else if (origins.length > 0) {
    response.appendHeader('vary', 'Origin');
    if (origin && origins.includes(origin)) response.setHeader('access-control-allow-origin', origin);
  }
}
