import { Hono } from 'hono';
import { itemOf, ROUTES } from './items.js';

/** It checks neither the parameter nor the answer. */
export function itemsInHono(): Hono {
  const hono = new Hono();
  for (const index of ROUTES)
    hono.get(`/items${index}/:id`, (context) => context.json(itemOf(Number(context.req.param('id')))));
  return hono;
}
