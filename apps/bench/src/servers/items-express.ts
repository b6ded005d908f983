import express from 'express';
import { announce, listen } from '../support/serving.js';
import { itemOf, ROUTES } from './items.js';

// It checks neither the parameter nor the answer.
const app = express().disable('etag');
for (const index of ROUTES)
  app.get(`/items${index}/:id`, ({ params }, response) => void response.json(itemOf(Number(params.id))));
announce(await listen(app));
