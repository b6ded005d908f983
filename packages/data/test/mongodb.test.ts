import dns from 'node:dns';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { inspect } from 'node:util';
import { createDataSource } from '@tenon/data';
import { createMongoSource } from '@tenon/data/mongodb';
import { expect, it, onTestFinished, vi } from 'vitest';
import { failureOf, logger } from './support.js';

// What needs a server is in apps/integration/test/data/mongodb.full.test.ts.

it('DAT-3 refuses a URL that names no database, or one of another kind', async () => {
  await expect(createMongoSource({ url: 'mongodb://127.0.0.1' })).rejects.toThrow('Name the database');
  await expect(createMongoSource({ url: 'sqlite::memory:' })).rejects.toThrow('needs a mongodb:// URL');
  await expect(createDataSource({ url: 'mongodb://127.0.0.1/shop' })).rejects.toThrow('this needs SQL');
});

it('DAT-3 has the driver look up a mongodb+srv URL', async () => {
  // No question leaves the machine.
  const lookUp = vi.spyOn(dns.promises, 'resolve').mockRejectedValue(new Error('no such record'));
  onTestFinished(() => lookUp.mockRestore());

  const error = await failureOf(
    createMongoSource({ url: 'mongodb+srv://a:hush@db.shop.invalid/shop', startTimeout: 0 }),
  );

  expect(lookUp).toHaveBeenCalledWith('_mongodb._tcp.db.shop.invalid', 'SRV');
  expect(error.message).toMatch(/^The database at db.shop.invalid could not .* no such record/);
});

it('DAT-8 gives up a start, naming host, port and the reason, but no password', async () => {
  const rude = createServer((socket) => socket.resetAndDestroy()).listen(0, '127.0.0.1');
  await once(rude, 'listening');
  onTestFinished(() => void rude.close());
  const address = `127.0.0.1:${(rude.address() as AddressInfo).port}`;
  const options = { url: `mongodb://shop:hush@${address}/shop`, startTimeout: 100, acquireTimeout: 20, logger };

  const error = await failureOf(createMongoSource(options));

  expect(error).toMatchObject({
    code: 'TENON_DATA_UNAVAILABLE',
    message: expect.stringContaining(`${address} could not be reached within 100 ms`),
    cause: { name: 'MongoServerSelectionError' },
  });
  expect(inspect(error, { depth: 10 })).not.toContain('hush');
});
