import { createMongoSource, type MongoSourceOptions } from '@tenon/data/mongodb';
import { MongoClient } from 'mongodb';
import { temporaryFolder } from 'test-support/folders';
import { requireCondaProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { startProgram } from 'test-support/programs';
import { expect, type TestContext } from 'vitest';
import { failureOf, listening } from './support.js';

/** Starts a MongoDB that needs a login, and checks who may start on it. @returns a way to open it. */
export async function checkLogins(test: TestContext) {
  const mongod = requireCondaProgram(test, 'mongod', 'mongodb');
  const port = await freePortPair();
  const args = `--auth --port ${port} --bind_ip 127.0.0.1 --nounixsocket --wiredTigerCacheSizeGB 0.25`.split(' ');
  const { output } = startProgram(mongod, [...args, '--dbpath', temporaryFolder()]);
  await expect.poll(output).toContain('Waiting for connections');
  const url = `mongodb://127.0.0.1:${port}/shop?authSource=admin`;
  async function open(options: Partial<MongoSourceOptions> = {}) {
    const { logger, warnings } = listening();
    const source = await createMongoSource({ url, logger, startTimeout: 1e9, acquireTimeout: 100_000, ...options });
    test.onTestFinished(source.close);
    return Object.assign(source, { warnings, admin: source.db.client.db('admin') });
  }
  const first = new MongoClient(url);
  await first
    .db('admin')
    .command({ createUser: 'root', pwd: 'a', roles: ['root'] })
    .finally(() => first.close());
  const { admin } = await open({ username: 'root', password: 'a' });
  await admin.command({
    createRole: 'narrow',
    roles: [],
    privileges: [{ resource: { db: 'shop', collection: 'orders' }, actions: ['find'] }],
  });
  await admin.command({ createUser: 'narrow', pwd: 'a', roles: ['narrow'] });
  await admin.command({ createUser: 'stranger', pwd: 'a', roles: [{ role: 'read', db: 'other' }] });

  expect(await failureOf(open())).toMatchObject({
    code: 'TENON_DATA_UNAVAILABLE',
    message: expect.stringContaining('Set "username" and "password"'),
  });
  await expect(open({ username: 'root' })).rejects.toThrow(/password|authentication/i);
  await expect(open({ username: 'root', password: 'b' })).rejects.toThrow('Authentication failed');
  const stranger = await open({ username: 'stranger', password: 'a' });
  await stranger.ping();
  expect(stranger.warnings).toEqual([expect.stringContaining('no rights')]);
  const narrow = await open({ username: 'narrow', password: 'a' });
  expect([await narrow.db.collection('orders').findOne(), narrow.warnings]).toEqual([null, []]);
  await admin.command({ dropUser: 'narrow' });
  await expect(narrow.ping()).rejects.toMatchObject({ code: 'TENON_DATA_UNAVAILABLE' });
  return (options: Partial<MongoSourceOptions>) => open({ username: 'root', password: 'a', ...options });
}
