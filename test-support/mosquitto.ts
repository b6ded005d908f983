import { execFile } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, type TestContext } from 'vitest';
import { temporaryFolder } from './folders.js';
import { requireProgram } from './installed.js';
import { freePortPair } from './ports.js';
import { startProgram } from './programs.js';

/** Debian keeps it off the PATH of users other than root. */
const DEBIAN = '/usr/sbin/mosquitto';

export type Mosquitto = Awaited<ReturnType<typeof mosquittoFor>>;

/**
 * A Mosquitto on loopback that lasts as long as the running test, and keeps its sessions across `stop` and `start`.
 * @param more lines of its configuration, which replace those of the same name.
 */
export async function mosquittoFor(test: TestContext, more: Record<string, string | number | boolean> = {}) {
  const program = existsSync(DEBIAN) ? DEBIAN : requireProgram(test, 'mosquitto', 'mosquitto');
  const pub = requireProgram(test, 'mosquitto_pub', 'mosquitto-clients');
  const sub = requireProgram(test, 'mosquitto_sub', 'mosquitto-clients');
  const folder = temporaryFolder();
  const port = await freePortPair();
  const lines = {
    user: userInfo().username,
    persistence: true,
    persistence_location: `${folder}/`,
    // By default it drops all but 1,000 of the messages that wait for a client.
    max_queued_messages: 0,
    set_tcp_nodelay: true,
    listener: `${port} 127.0.0.1`,
    allow_anonymous: true,
    ...more,
  };
  const logged = ['error', 'warning', 'notice', 'information', 'subscribe', 'unsubscribe'];
  const settings = [...logged.map((type) => ['log_type', type]), ...Object.entries(lines)];
  const file = join(folder, 'mosquitto.conf');
  writeFileSync(file, settings.map((setting) => `${setting.join(' ')}\n`).join(''));
  const address = ['-h', '127.0.0.1', '-p', `${port}`];
  let server: ReturnType<typeof startProgram>;
  let subscribers = 0;

  async function start() {
    server = startProgram(program, ['-c', file]);
    await expect.poll(server.output, { interval: 10 }).toMatch(/ running|Error/);
    expect(server.output()).toContain(' running');
  }

  await start();
  return {
    port,
    /** What a channel needs to reach it. */
    attributes: { connector: 'mqtt', host: '127.0.0.1', port },
    start,
    /** It writes its sessions and messages to disk first, unless the signal is SIGKILL. */
    stop: (signal: NodeJS.Signals = 'SIGTERM') => server.kill(signal),
    /** Its sockets stay open and nothing answers, as behind a broken network. */
    freeze: () => server.child.kill('SIGSTOP'),
    thaw: () => server.child.kill('SIGCONT'),
    /** What it has logged since its last start. */
    log: () => server.output(),

    /** Runs `mosquitto_pub`. A list is sent as one message for each item. */
    async publish(topic: string, payload: string | Buffer | string[], ...args: string[]) {
      const isList = Array.isArray(payload);
      const running = promisify(execFile)(pub, [...address, '-t', topic, isList ? '-l' : '-s', ...args]);
      running.child.stdin!.end(isList ? `${payload.join('\n')}\n` : payload);
      await running;
    },

    /** Runs `mosquitto_sub` until the test ends. It gives a line for each message so far, by default its payload. */
    async subscribe(filter: string, ...args: string[]) {
      const id = `subscriber${++subscribers}`;
      const { output } = startProgram(sub, [...address, '-t', filter, '-i', id, '-q', '2', ...args]);
      await expect.poll(server.output, { interval: 10 }).toContain(`${id} 2 ${filter}`);
      return () => output().split('\n').slice(0, -1);
    },
  };
}
