import cors from '@fastify/cors';
import helmet from '@fastify/helmet';
import { toFastify } from '@tenon/rest/fastify';
import Fastify from 'fastify';
import { onTestFinished } from 'vitest';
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
