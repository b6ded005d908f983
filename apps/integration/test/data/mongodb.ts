import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createMongoSource } from '@tenon/data/mongodb';
import { requireCondaProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { expect, type TestContext } from 'vitest';

export type Mongo = Awaited<ReturnType<typeof startMongo>>;

export const findMongod = (test: TestContext) => requireCondaProgram(test, 'mongod', 'mongodb');

/** Starts a replica set of one on loopback, since transactions need a set. The caller must `stop` it. */
export async function startMongo(mongod: string) {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-mongodb-'));
  const port = await freePortPair();
  const address = `127.0.0.1:${port}`;
  const args = [
    ...['--dbpath', folder, '--port', `${port}`, '--bind_ip', '127.0.0.1', '--nounixsocket', '--replSet', 'tenon'],
    ...['--wiredTigerCacheSizeGB', '0.25'],
  ];
  let server: ChildProcess | undefined;
  const isRunning = () => server?.exitCode === null && server.signalCode === null;

  /** Runs one command on the database `admin`, over a connection of its own. */
  async function admin(command: object) {
    const { db, close } = await createMongoSource({ url: `mongodb://${address}/admin?directConnection=true` });
    return db.command(command).finally(close);
  }

  async function launch() {
    const child = spawn(mongod, args, { stdio: ['ignore', 'pipe', 'ignore'] });
    server = child;
    let log = '';
    await new Promise((resolve, reject) => {
      child.on('error', reject).on('exit', () => reject(new Error(`MongoDB does not start:\n${log}`)));
      child.stdout.on('data', (chunk) => {
        log = log.slice(-2000) + chunk;
        if (log.includes('Waiting for connections')) resolve(undefined);
      });
    });
  }

  const elected = () => expect.poll(() => admin({ hello: 1 })).toMatchObject({ isWritablePrimary: true });

  async function kill() {
    if (!isRunning()) return;
    server!.kill('SIGKILL');
    await once(server!, 'exit');
  }

  async function stop() {
    await kill();
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    await launch();
    await admin({ replSetInitiate: { _id: 'tenon', members: [{ _id: 0, host: address }] } });
    await elected();
  } catch (error) {
    await stop();
    throw error;
  }

  return {
    address,
    admin,
    /** SIGKILL. The data stays. */
    kill,
    /** Starts it again after `kill`, on the same port, and waits until it takes writes. */
    restart: () => launch().then(elected),
    /** Its sockets stay open and nothing answers, as behind a broken network. */
    async freeze() {
      server!.kill('SIGSTOP');
      // One thread takes the signal, and until it gets a turn, the others go on answering.
      await expect.poll(() => String(execFileSync('ps', ['-o', 'stat=', '-p', `${server!.pid}`]))).toMatch(/^T/);
    },
    thaw: () => server!.kill('SIGCONT'),
    /** Ends it, and removes its data. */
    stop,
  };
}
