import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { close, constants, fstat, open } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { inUse } from '../errors.js';
import type { Unlock } from './lock.js';

/** macOS's flag that takes `flock` while opening. Node passes it on, but has no name for it. */
const O_EXLOCK = 0x20;
/** Versions of Node differ in whether they pad a shorter name, and would then miss each other's. */
const SOCKET_NAME_BYTES = 108;
const FLOCK_TRIES = 10;
const FLOCK_PAUSE_MS = 25;

const nothing: Unlock = async () => {};

/**
 * Locks the directory itself, by means that belong to one descriptor, so that closing another does not end them.
 * Whatever the system does not offer is left out. On Windows, SQLite's own lock is of that kind.
 */
export function lockItself(directory: string): Promise<Unlock> {
  if (process.platform === 'linux') return lockOnLinux(directory);
  return process.platform === 'darwin' ? lockOnMacOs(directory) : Promise.resolve(nothing);
}

async function lockOnMacOs(directory: string): Promise<Unlock> {
  try {
    const descriptor = await promisify(open)(directory, constants.O_RDONLY | constants.O_NONBLOCK | O_EXLOCK);
    return () => promisify(close)(descriptor);
  } catch (error) {
    if (Object(error).code === 'EAGAIN') throw inUse(directory);
    return nothing;
  }
}

async function lockOnLinux(directory: string): Promise<Unlock> {
  // While it is open, no new directory can get its inode, and so the name of its socket.
  const descriptor = await promisify(open)(directory, 'r');
  let unbind = nothing;
  const unlock = (): Promise<void> => unbind().finally(() => promisify(close)(descriptor));
  try {
    unbind = await bindName(directory, descriptor);
    // The `flock` of an owner that was killed while opening may outlive it for a moment.
    for (let tries = 1; await isFlockRefused(descriptor); tries++) {
      if (tries === FLOCK_TRIES) throw inUse(directory);
      await sleep(FLOCK_PAUSE_MS);
    }
    return unlock;
  } catch (error) {
    await unlock();
    throw error;
  }
}

/** An abstract socket needs no other program, but only processes of the same network namespace see it. */
async function bindName(directory: string, descriptor: number): Promise<Unlock> {
  const { dev, ino } = await promisify(fstat)(descriptor, { bigint: true });
  const path = `\0tenon-store:${dev}:${ino}:`.padEnd(SOCKET_NAME_BYTES, '-');
  const server = createServer((socket) => socket.destroy()).on('error', () => {});
  try {
    // Workers of a cluster would otherwise share the socket.
    await once(server.listen({ path, exclusive: true }).unref(), 'listening');
  } catch (error) {
    if (Object(error).code === 'EADDRINUSE') throw inUse(directory);
    return nothing;
  }
  return () => new Promise((resolve) => server.close(() => resolve()));
}

/** Node cannot call `flock`, so the program of that name does. The lock stays with our descriptor when it exits. */
async function isFlockRefused(descriptor: number): Promise<boolean> {
  try {
    const program = spawn('flock', ['-xn', '3'], { stdio: ['ignore', 'ignore', 'pipe', descriptor] });
    const [[code], complaints] = await Promise.all([once(program, 'close'), program.stderr?.toArray()]);
    // BusyBox exits with 1 for any failure, but is silent only about a lock that is taken.
    return code === 1 && complaints?.length === 0;
  } catch {
    return false;
  }
}
