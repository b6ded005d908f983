import { AsyncLocalStorage } from 'node:async_hooks';
import cors from '@fastify/cors';
import helmet from '@fastify/helmet';
import { currentContext } from '@tenon/core';
import { rest } from '@tenon/rest';
import { toFastify } from '@tenon/rest/fastify';
import Fastify from 'fastify';
import { expect, it, onTestFinished } from 'vitest';
import { conformance } from './conformance-suite.js';
import { ORIGIN, over } from './shop.js';
import { started } from './started.js';

conformance('Fastify', async (shop) => {
  const app = await started(shop.appOptions({ listen: false }));
  const fastify = Fastify({ forceCloseConnections: true });
  onTestFinished(() => fastify.close());
  await fastify.register(toFastify(app));
  // After Tenon, to show that the order does not matter.
  await fastify.register(cors, { origin: ORIGIN });
  await fastify.register(helmet);
  fastify.setErrorHandler((_error, _request, reply) => reply.code(500).send('Of the host'));

  const run = ({ params }: any) => shop.run(app, params.job);
  await fastify.register(async (own) => own.all('/:job', run), { prefix: '/own' });
  fastify.delete('/books/:job', run);
  return { app, send: over(await fastify.listen({ host: '127.0.0.1', port: 0 })), stop: () => app.stop() };
});

it('RST-191 starts the requests that come together in batches of 16, each in its own context', async () => {
  const app = await started({ modules: [rest({ listen: false })] });
  const storage = new AsyncLocalStorage<string>();
  const fastify = Fastify();
  onTestFinished(() => fastify.close());
  fastify.addHook('onRequest', ({ headers }, _reply, done) => storage.run(String(headers.from), done));
  await fastify.register(toFastify(app));
  const batches: number[] = [];
  let running = 0;
  fastify.get('/', async () => {
    running++;
    await undefined;
    if (running > 0) batches.push(running);
    running = 0;
    return `${storage.getStore()} ${currentContext().headers?.from}`;
  });
  await fastify.ready();

  const names = Array.from({ length: 40 }, (_, index) => `client${index}`);
  const answers = await Promise.all(names.map((from) => fastify.inject({ url: '/', headers: { from } })));

  expect(answers.map(({ body }) => body)).toEqual(names.map((name) => `${name} ${name}`));
  expect(batches).toEqual([16, 16, 8]);
});
