import type { App } from '@tenon/core';
import { HttpHandler, HttpServer } from '@tenon/rest';
import cors from 'cors';
import express5 from 'express';
import express4 from 'express4';
import helmet from 'helmet';
import { listen } from 'test-support/apps';
import { conformance } from './conformance-suite.js';
import { ORIGIN, over, type Shop } from './shop.js';
import { started } from './started.js';

type Express = typeof express5;

const inFront = (express: Express, { parses }: Shop) => [
  cors({ origin: ORIGIN }),
  helmet(),
  ...(parses ? [express.json(), express.urlencoded({ extended: false })] : []),
];

function routesOf(express: Express, shop: Shop, app: () => App) {
  const run: express5.RequestHandler<{ job: string }> = (request, response, next) =>
    void shop.run(app(), request.params.job).then((result) => response.json(result), next);
  return express.Router().use('/own', express.Router().all('/:job', run)).delete('/books/:job', run);
}

for (const [name, express] of Object.entries<Express>({ 'Express 4': express4, 'Express 5': express5 })) {
  conformance(name, async (shop) => {
    const app = await started(shop.appOptions({ listen: false }));
    const http = app.get(HttpHandler);
    const server = express().set('env', 'test').use(inFront(express, shop));
    server.use(http.middleware);
    server.use(routesOf(express, shop, () => app));
    server.use(http.errorHandler);
    return { app, send: over(await listen(server)), stop: () => app.stop() };
  });
}

async function withMiddleware(shop: Shop, listens: boolean) {
  const afterRoutes = [routesOf(express5, shop, () => app)];
  const app: App = await started(
    shop.appOptions({ listen: listens, beforeRoutes: inFront(express5, shop), afterRoutes }),
  );
  return { app, stop: () => app.stop() };
}

conformance(
  'rest()',
  async (shop) => {
    const running = await withMiddleware(shop, true);
    return { ...running, send: over(running.app.get(HttpServer).url) };
  },
  { ownsPort: true },
);

conformance(
  'http.fetch',
  async (shop) => {
    const running = await withMiddleware(shop, false);
    const { fetch } = running.app.get(HttpHandler);
    const send = (path: string, init?: RequestInit) =>
      fetch(new Request(`http://localhost${path}`, init), { remoteAddress: '127.0.0.1' });
    return { ...running, send };
  },
  { ownsPort: true },
);
