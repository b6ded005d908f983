import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type TestContext } from 'vitest';
import { temporaryFolder } from './folders.js';
import { requireInstalled } from './installed.js';
import { freePortPair } from './ports.js';
import { startProgram } from './programs.js';

const PROGRAM = '/usr/sbin/pgbouncer';

/** A PgBouncer in transaction mode that lasts as long as the running test. @returns the same URL by way of it. */
export async function behindPgBouncer(test: TestContext, url: string, settings: Record<string, string> = {}) {
  requireInstalled(test, existsSync(PROGRAM), 'Install PgBouncer: apt-get install pgbouncer');
  const [target, folder, port] = [new URL(url), temporaryFolder(), await freePortPair()];
  const database = target.pathname.slice(1);
  const all = {
    listen_addr: '127.0.0.1',
    listen_port: port,
    unix_socket_dir: '',
    pool_mode: 'transaction',
    auth_type: 'scram-sha-256',
    auth_file: join(folder, 'users'),
    // It refuses to run as root.
    ...(process.getuid?.() === 0 && { user: 'nobody' }),
    ...settings,
  };
  const lines = Object.entries(all).map(([name, value]) => `${name} = ${value}`);
  const databases = `${database} = host=127.0.0.1 port=${target.port}`;
  chmodSync(folder, 0o755);
  writeFileSync(all.auth_file, `"${target.username}" "${target.password}"\n`);
  writeFileSync(join(folder, 'pgbouncer.ini'), ['[databases]', databases, '[pgbouncer]', ...lines, ''].join('\n'));
  const { output } = startProgram(PROGRAM, [join(folder, 'pgbouncer.ini')]);
  await expect.poll(output).toContain('process up');
  target.port = String(port);
  return target.href;
}
