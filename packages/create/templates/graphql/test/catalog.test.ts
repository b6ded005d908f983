import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startService } from './service.js';

test('lists the products up to a price', async (t) => {
  const { http } = await startService(t);

  const response = await http.fetch('/graphql?query={products(maxPrice:10){name}}');

  assert.deepEqual(await response.json(), { data: { products: [{ name: 'Tea' }] } });
});
