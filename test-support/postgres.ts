import { type ChildProcess, execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { TestContext } from 'vitest';
import { requireInstalled } from './installed.js';
import { freePortPair } from './ports.js';

const DEBIAN = '/usr/lib/postgresql';
const ADVICE = 'Install PostgreSQL: apt-get install postgresql';
const PASSWORD = 'open-sesame';

export type Postgres = Awaited<ReturnType<typeof startPostgres>>;

/** The folder of PostgreSQL's programs. Debian keeps them off the PATH. */
function findPostgres() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = [...versions.map((version) => join(DEBIAN, version, 'bin')), ...process.env.PATH!.split(delimiter)];
  return folders.find((folder) => ['initdb', 'postgres', 'psql'].every((name) => existsSync(join(folder, name))));
}

/** Skips the running test if PostgreSQL is missing, or fails it under `CI=true`. */
export const requirePostgres = (test: TestContext) => void requireInstalled(test, findPostgres(), ADVICE);

/** A PostgreSQL that lasts as long as the running test. */
export async function postgresFor(test: TestContext) {
  requirePostgres(test);
  const postgres = await startPostgres();
  test.onTestFinished(postgres.stop);
  return postgres;
}

/** Starts a new PostgreSQL on loopback, which asks for a password. The caller must `stop` it. */
export async function startPostgres() {
  const bin = findPostgres();
  if (!bin) throw new Error(ADVICE);
  const folder = mkdtempSync(join(tmpdir(), 'tenon-postgres-'));
  const port = await freePortPair();
  const options = { cwd: folder, ...unprivileged() };
  const run = (name: string, args: string[]) => promisify(execFile)(join(bin, name), args, options);
  const urlOf = (database: string) => `postgres://postgres:${PASSWORD}@127.0.0.1:${port}/${database}`;
  let server: ChildProcess | undefined;
  let databases = 0;

  const isRunning = () => server?.exitCode === null && server.signalCode === null;

  /** Each of the server's children leads a process group of its own, so they are signalled one by one. */
  function signalAll(signal: NodeJS.Signals) {
    // Stopped, it forks no child that the list would miss.
    server!.kill('SIGSTOP');
    const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' });
    for (const [, pid, parent] of table.matchAll(/(\d+) +(\d+)/g)) {
      if (Number(parent) === server!.pid) process.kill(Number(pid), signal);
    }
    server!.kill(signal);
  }

  async function start() {
    // After a kill, a start is refused until the last child has let go of the shared memory.
    for (let attempt = 1; !isRunning(); attempt++) {
      const args = ['-D', 'data', '-p', `${port}`, '-h', '127.0.0.1', '-k', '', '-F', '-c', 'lc_messages=C'];
      const child = spawn(join(bin!, 'postgres'), args, { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
      server = child;
      let log = '';
      await new Promise((resolve, reject) => {
        child.on('error', reject).on('exit', resolve);
        child.stderr.on('data', (chunk) => {
          log = log.slice(-2000) + chunk;
          if (log.includes('ready to accept connections')) resolve(undefined);
        });
      });
      if (isRunning()) return;
      if (attempt === 50) throw new Error(`PostgreSQL does not start:\n${log}`);
      await delay(200);
    }
  }

  async function end(how: () => void) {
    if (!isRunning()) return;
    const exited = once(server!, 'exit');
    how();
    await exited;
  }

  async function stop() {
    // SIGQUIT needs no checkpoint, and unlike SIGKILL leaves no shared memory behind.
    await end(() => {
      signalAll('SIGCONT');
      server!.kill('SIGQUIT');
    });
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Runs SQL through psql, and gives its output. */
  const psql = async (sql: string, url = urlOf('postgres')) => (await run('psql', ['-XAtc', sql, url])).stdout.trim();

  try {
    writeFileSync(join(folder, 'password'), PASSWORD, { mode: 0o644 });
    if (options.uid !== undefined) chownSync(folder, options.uid, options.gid!);
    await run('initdb', '-D data -A scram-sha-256 -U postgres --pwfile password -E UTF8 --no-locale -N'.split(' '));
    await start();
  } catch (error) {
    await stop();
    throw error;
  }

  return {
    url: urlOf('postgres'),
    port,
    password: PASSWORD,
    psql,
    /** Gives the URL of a new, empty database. */
    async createDatabase() {
      const name = `db${++databases}`;
      await psql(`create database ${name}`);
      return urlOf(name);
    },
    /** Has it offer TLS, with a certificate for `localhost` that signs itself, and gives that file. */
    async offerTls(openssl: string) {
      const request =
        'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout data/server.key -out data/server.crt';
      await promisify(execFile)(openssl, request.split(' '), options);
      await psql('alter system set ssl = on');
      await psql('select pg_reload_conf()');
      while ((await psql('show ssl')) !== 'on') await delay(20);
      return join(folder, 'data/server.crt');
    },
    /** SIGKILL for all its processes. The data stays. */
    kill: () => end(() => signalAll('SIGKILL')),
    /** Starts it again after `kill`, on the same port, and waits until it has recovered. */
    restart: start,
    /** Its sockets stay open and nothing answers, as behind a broken network. */
    freeze: () => signalAll('SIGSTOP'),
    thaw: () => signalAll('SIGCONT'),
    /** Ends it, and removes its data. */
    stop,
  };
}

/** PostgreSQL refuses to run as root. */
function unprivileged(): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}
