import { getRequestListener } from '@hono/node-server';
import { announce, listen } from '../support/serving.js';
import { itemsInHono } from './items-hono-app.js';

announce(await listen(getRequestListener(itemsInHono().fetch)));
