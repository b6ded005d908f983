import type { IncomingMessage, ServerResponse } from 'node:http';
import { type HttpProblem, sendProblem } from '@tenon/core';
import { checkAccess, isWithin, nodePairOf, problemOf, splitUrl } from '@tenon/core/support';
import type { ResolvedOptions } from './options.js';
import type { Reporter } from './reporter.js';
import type { Selection } from './result.js';

export const HEALTH_PATH = '/health';

/** Middleware for Express, a listener for `node:http`, and an `onRequest` hook for Fastify. */
export type HealthHandler = (
  request: IncomingMessage | { raw: IncomingMessage },
  response: ServerResponse | { raw: ServerResponse },
  next?: () => void,
) => void;

interface Answer {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

type Route = () => Promise<Answer>;

const NO_STORE = { 'cache-control': 'no-store' };

export function createHandler(reporter: Reporter, options: ResolvedOptions): HealthHandler {
  const { access, auth, logger } = options;
  const routeFor = createRouter(reporter, options.ui);

  async function answer(request: IncomingMessage, path: string): Promise<Answer | HttpProblem> {
    const route = routeFor(path);
    if (!route) return { status: 404 };
    if (request.method !== 'GET' && request.method !== 'HEAD') return { status: 405, headers: { allow: 'GET, HEAD' } };
    if (access !== 'permitAll') checkAccess(access, await auth?.authenticate(request.headers));
    return route();
  }

  function answerTo(err: unknown): HttpProblem {
    const problem = problemOf(err, auth);
    if (problem) return problem;
    logger.error({ err }, 'No health report could be sent');
    return { status: 500 };
  }

  return (incoming, outgoing, next) => {
    const { request, response, takeOver } = nodePairOf(incoming, outgoing);
    const path = splitUrl(request.url).path.replace(/\/$/, '');
    if (next && !isWithin(HEALTH_PATH, path)) return next();
    takeOver();
    answer(request, path)
      .catch(answerTo)
      .then((result) => {
        if (response.headersSent) return;
        const headers = { ...result.headers, ...NO_STORE };
        if (!('body' in result)) return sendProblem(request, response, { ...result, headers });
        response.writeHead(result.status, { ...headers, 'content-length': Buffer.byteLength(result.body) });
        response.end(result.body);
      })
      // Not even the failure could be answered, as when the logger throws.
      .catch(() => response.destroy());
  };
}

function createRouter(reporter: Reporter, hasPage: boolean): (path: string) => Route | undefined {
  const reportOn = (selection?: Selection): Route => {
    return () => reporter.report(selection).then((report) => json(report.status === 'UP' ? 200 : 503, report));
  };
  const routes = new Map<string, Route>([
    [HEALTH_PATH, reportOn()],
    [`${HEALTH_PATH}/live`, reportOn('liveness')],
    [`${HEALTH_PATH}/ready`, reportOn('readiness')],
    [`${HEALTH_PATH}/started`, reportOn('startup')],
    [`${HEALTH_PATH}/well`, reportOn('wellness')],
    [`${HEALTH_PATH}/group`, reportOn({ group: true })],
  ]);
  if (hasPage) {
    routes.set(`${HEALTH_PATH}/ui`, async () => ({ status: 200, ...(await import('./page.js')).renderPage() }));
    routes.set(`${HEALTH_PATH}/ui/data`, async () => json(200, await reporter.overview()));
  }
  return (path) => {
    const group = groupIn(path);
    return group ? reportOn({ group }) : routes.get(path);
  };
}

function groupIn(path: string): string | undefined {
  try {
    const group = decodeURIComponent(/^\/health\/group\/([^/]+)$/.exec(path)?.[1] ?? '');
    return group.trim() && group;
  } catch {
    return undefined;
  }
}

function json(status: number, value: object): Answer {
  return { status, headers: { 'content-type': 'application/json' }, body: JSON.stringify(value) };
}
