import { getRequestListener } from '@hono/node-server';
import { toHono } from '@tenon/rest/hono';
import { Hono as Hono5 } from 'hono';
import { cors as cors5 } from 'hono/cors';
import { secureHeaders as secureHeaders5 } from 'hono/secure-headers';
import { Hono as Hono4 } from 'hono4';
import { cors as cors4 } from 'hono4/cors';
import { secureHeaders as secureHeaders4 } from 'hono4/secure-headers';
import { listen } from 'test-support/apps';
import { conformance } from './conformance-suite.js';
import { ORIGIN, over, type Shop } from './shop.js';
import { started } from './started.js';

const versions: Record<string, any> = {
  'Hono 4': { Hono: Hono4, cors: cors4, secureHeaders: secureHeaders4 },
  'Hono 5': { Hono: Hono5, cors: cors5, secureHeaders: secureHeaders5 },
};

async function build(shop: Shop, { Hono, cors, secureHeaders }: any) {
  const app = await started(shop.appOptions({ listen: false }));
  const hono = new Hono().use(cors({ origin: ORIGIN }), secureHeaders());
  hono.onError((_error: unknown, c: any) => c.text('Of the host', 500));
  if (shop.parses) {
    hono.post(async ({ req }: any, next: any) => {
      await (req.header('content-type').includes('json') ? req.json() : req.formData());
      await next();
    });
  }
  hono.use(toHono(app));

  const run = async (c: any) => c.json(await shop.run(app, c.req.param('job')));
  hono.route('/own', new Hono().all('/:job', run)).delete('/books/:job{[0-9]+}', run);
  return { app, hono, stop: () => app.stop() };
}

for (const [name, version] of Object.entries(versions)) {
  conformance(`${name} on Node`, async (shop) => {
    const { hono, ...running } = await build(shop, version);
    return { ...running, send: over(await listen(getRequestListener(hono.fetch))) };
  });
}

conformance('Hono without Node’s objects', async (shop) => {
  const { hono, ...running } = await build(shop, versions['Hono 5']);
  // What Deno passes beside the request.
  const info = { remoteAddr: { hostname: '127.0.0.1' } };
  return { ...running, send: async (path, init) => hono.fetch(new Request(`http://localhost${path}`, init), info) };
});
