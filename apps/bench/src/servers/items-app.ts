import { type App, createApp } from '@tenon/core';
import { implement, rest } from '@tenon/rest';
import { itemOf, ROUTES } from './items.js';
import { itemsContract } from './items-contract.js';

export async function startItems(listen: boolean): Promise<App> {
  const resources = ROUTES.map((index) => implement(itemsContract(index), { find: ({ params }) => itemOf(params.id) }));
  const app = createApp({ modules: [rest({ resources, listen, port: 0 })] });
  await app.start();
  return app;
}
