import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { HttpPolicy } from '@tenon/fault-tolerance';
import { contract, createClient } from '@tenon/rest-client';
import express from 'express';

const Orders = contract('orders', '/orders', { list: { method: 'GET' }, place: { method: 'POST' } });

// A service that is unavailable, except for its second request.
let requests = 0;
const server = express()
  .all('/orders', (_request, response) => {
    if (++requests === 2) response.json('no orders');
    else response.sendStatus(503);
  })
  .listen(0, '127.0.0.1');
await once(server, 'listening');

const orders = createClient(Orders, {
  baseUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
  interceptors: { list: [HttpPolicy()], place: [HttpPolicy()] },
});

// A GET is safe to repeat, so it is retried.
console.log(await orders.list(), requests); // => no orders 2

// This POST may have placed the order before it failed, so it is not.
await orders.place().catch(() => {});
console.log(requests); // => 3

await orders.close();
server.close();
