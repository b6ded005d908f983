import { offerCalls } from '../support/calling.js';

/** Making the `Request` and reading the `Response` count for both. */
const callerOf = (fetch: (request: Request) => Response | Promise<Response>) => async (): Promise<unknown> =>
  (await fetch(new Request('http://localhost/items25/7'))).json();

await offerCalls<unknown>({
  batch: 100,
  isRight: (item) => (item as { name: string }).name === 'Item 7',
  contenders: {
    async tenon() {
      const [{ HttpHandler }, { startItems }] = await Promise.all([
        import('@tenon/rest'),
        import('../servers/items-app.js'),
      ]);
      return callerOf((await startItems(false)).get(HttpHandler).fetch);
    },

    async 'hono.fetch'() {
      const { itemsInHono } = await import('../servers/items-hono-app.js');
      return callerOf(itemsInHono().fetch);
    },
  },
});
