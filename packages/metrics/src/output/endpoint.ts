import type { IncomingMessage, ServerResponse } from 'node:http';
import { type HttpProblem, sendProblem } from '@tenon/core';
import { isWithin, nodePairOf, splitUrl } from '@tenon/core/support';
import { Registry } from 'prom-client';
import type { Handler } from '../handler.js';
import type { Store } from '../store.js';
import { type Format, negotiate } from './accept.js';
import { renderMetadata, renderValues } from './json.js';
import { createSelector, type Selection } from './selection.js';
import { renderText } from './text.js';

export const METRICS_PATH = '/metrics';

const METHODS = ['GET', 'HEAD', 'OPTIONS'];
const HEADERS = { 'cache-control': 'no-store', vary: 'Accept' };

/** `onScrape` hears of each request that the handler takes. */
export function createHandler(
  store: Store,
  registries: readonly Pick<Registry, 'getMetricsAsArray'>[],
  onScrape: (request: IncomingMessage) => void,
): Handler {
  const select = createSelector(store, registries);

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const refuse = (problem: HttpProblem): void => sendProblem(request, response, problem);
    if (!METHODS.includes(request.method ?? '')) return refuse({ status: 405, headers: { allow: METHODS.join(', ') } });
    const asksForMetadata = request.method === 'OPTIONS';
    const format = negotiate(request.headers.accept, asksForMetadata ? ['json'] : ['text', 'openMetrics', 'json']);
    if (!format) {
      const detail = 'Values are served as text/plain, OpenMetrics 1.0.0 and JSON, and metadata as JSON.';
      return refuse({ status: 406, detail });
    }

    const { scope, name } = askedIn(request.url);
    if (scope && !store.scopes.has(scope)) return refuse({ status: 404, detail: 'There is no such scope.' });
    const selection = select(scope, name);
    if (selection.entries.length + selection.guests.length === 0) {
      if (name) return refuse({ status: 404, detail: 'There is no such metric.' });
      if (scope) {
        response.writeHead(204, HEADERS);
        return void response.end();
      }
    }

    const [type, body] = await render(selection, format, asksForMetadata);
    response.writeHead(200, { ...HEADERS, 'content-type': type, 'content-length': Buffer.byteLength(body) });
    response.end(request.method === 'HEAD' ? undefined : body);
  }

  return (given, reply, next) => {
    const { request, response, takeOver } = nodePairOf(given, reply);
    const isOurs = isWithin(METRICS_PATH, splitUrl(request.url).path);
    if (!isOurs && next) return next();
    takeOver();
    if (!isOurs) return sendProblem(request, response, { status: 404 });
    onScrape(request);
    answer(request, response).catch((err: unknown) => {
      store.options.logger.error({ err }, 'Collecting the metrics failed');
      if (!response.headersSent) sendProblem(request, response, { status: 500 });
    });
  };
}

async function render(selection: Selection, format: Format, metadata: boolean): Promise<[type: string, body: string]> {
  if (format === 'json') {
    return ['application/json', metadata ? renderMetadata(selection) : await renderValues(selection)];
  }
  const type = format === 'text' ? Registry.PROMETHEUS_CONTENT_TYPE : Registry.OPENMETRICS_CONTENT_TYPE;
  return [type, await renderText(selection, type)];
}

function askedIn(url: string | undefined): { scope: string | undefined; name: string | undefined } {
  const { path, query } = splitUrl(url);
  const [scope, ...rest] = path.slice(METRICS_PATH.length).split('/').filter(Boolean).map(decodeLeniently);
  const parameters = new URLSearchParams(query);
  return {
    scope: scope || parameters.get('scope') || undefined,
    name: rest.join('/') || parameters.get('name') || undefined,
  };
}

/** Malformed text is kept, and then matches nothing. */
function decodeLeniently(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
