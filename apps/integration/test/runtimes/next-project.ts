import { decoratedFiles } from '../compilers/decorated-project.js';

/** Without data and messaging, whose optional drivers Next.js would want installed. */
const decorated = ['beans.ts', 'policies.ts', 'service.ts'].map((name) => [`decorated/${name}`, decoratedFiles[name]]);

/** The files of a Next.js app, which has no next.config. They are text, since only that project can resolve `next`. */
export const nextFiles: Record<string, string> = {
  ...Object.fromEntries(decorated),
  'app/decorated/route.ts': `
import { createApp, Instantiator } from '@tenon/core';
import { Retry } from '@tenon/fault-tolerance';
import { useBeans } from '../../decorated/beans';
import { usePolicies } from '../../decorated/policies';
import { useService } from '../../decorated/service';

class Shelf {
  static tenonName = 'Shelf';
  attempts = 0;

  @Retry({ maxRetries: 0, jitter: 0 })
  async find() {
    throw ++this.attempts;
  }
}

export async function GET() {
  const app = createApp({ defaults: { 'Shelf/find/Retry/maxRetries': 2 } });
  const attempts = await app.get(Instantiator).require(Shelf, 'the route')().find().catch((thrown) => thrown);
  return Response.json({ attempts, beans: await useBeans(), policies: await usePolicies(), service: await useService() });
}
`,
  'service.ts': `
import { config } from '@tenon/config';
import { contract, createApp, intercept } from '@tenon/core';
import { faultTolerance, Retry } from '@tenon/fault-tolerance';
import { health } from '@tenon/health';
import { jwt } from '@tenon/jwt';
import { metrics } from '@tenon/metrics';
import { openapi } from '@tenon/openapi';
import { implement, rest } from '@tenon/rest';
import { restClient } from '@tenon/rest-client';
import { tracing } from '@tenon/tracing';
import { z } from 'zod';

const Book = z.object({ title: z.string() });
const Stock = restClient(contract('stock', '/stock', { count: { method: 'GET', response: z.int() } }));

export const Books = contract('books', '/api/books', {
  add: { method: 'POST', body: Book, response: Book, roles: ['admin'] },
  count: { method: 'GET', path: '/count', response: z.int() },
  proxied: { method: 'GET', path: '/proxied' },
  watch: { method: 'GET', path: '/events', produces: ['text/event-stream'] },
});

const count = intercept(async (): Promise<number> => app.get(Stock).count(), Retry({ delay: 0, jitter: 0 }));

const books = implement(Books, {
  add: ({ body }) => Response.json({ ...body, cost: 3 }, { status: 201 }),
  count: () => count(),
  proxied: () => fetch(process.env.STOCK_MP_REST_URL + '/packed'),
  async *watch({ signal }) {
    try {
      yield 'first';
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
    } finally {
      console.log('The events are closed');
    }
  },
});

const app = createApp({
  name: 'books',
  modules: [
    config(),
    rest({ resources: [books], listen: false }),
    faultTolerance(),
    health(),
    jwt(),
    metrics(),
    openapi(),
    tracing(),
  ],
});

let starting: Promise<unknown> | undefined;
export const started = () => (starting ??= app.start()).then(() => app);
`,
  'app/[...path]/route.ts': `
import { HttpHandler } from '@tenon/rest';
import { Tracing } from '@tenon/tracing';
import { after } from 'next/server';
import { started } from '../../service';

async function serve(request: Request) {
  const app = await started();
  after(() => app.get(Tracing).flush?.());
  return app.get(HttpHandler).fetch(request);
}

export { serve as GET, serve as POST };
`,
  'app/document/route.ts': `
import { createDocument } from '@tenon/openapi';
import { Books } from '../../service';

export const GET = () => Response.json(createDocument([Books]));
`,
};
