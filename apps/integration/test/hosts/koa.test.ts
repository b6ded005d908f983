import { bodyParser } from '@koa/bodyparser';
import cors from '@koa/cors';
import Router from '@koa/router';
import { toKoa } from '@tenon/rest/koa';
import Koa from 'koa';
import helmet from 'koa-helmet';
import { listen } from 'test-support/apps';
import { conformance } from './conformance-suite.js';
import { ORIGIN, over } from './shop.js';
import { started } from './started.js';

conformance('Koa', async (shop) => {
  const app = await started(shop.appOptions({ listen: false }));
  const koa = Object.assign(new Koa(), { silent: true });
  koa.use(cors({ origin: ORIGIN })).use(helmet());
  if (shop.parses) koa.use(bodyParser());
  koa.use(toKoa(app));

  async function run(context: any) {
    context.body = await shop.run(app, context.params.job);
  }
  koa.use(new Router({ prefix: '/own' }).all('/:job', run).routes());
  koa.use(new Router().delete('/books/:job', run).routes());
  return { app, send: over(await listen(koa.callback())), stop: () => app.stop() };
});
