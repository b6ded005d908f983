import { type ChildProcessWithoutNullStreams, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { requireInstalled, requireProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { afterAll, type TestContext } from 'vitest';

const LIBRARIES = '/usr/share/activemq/lib';
const PASSWORD = 'open:sesame';
const QUICK = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

/** What the Java client sends. With none of `text`, `hex` and `object`, it is a MapMessage. */
interface JavaMessage {
  queue?: string;
  topic?: string;
  text?: string;
  hex?: string;
  object?: string;
  type?: string;
  correlationId?: string;
  replyTo?: string;
  priority?: number;
  ttl?: number;
  properties?: Record<string, string | number | boolean>;
  /** Has it answer with the reply that comes to a temporary queue. */
  awaitsReply?: true;
}

export type ActiveMq = Awaited<ReturnType<typeof createActiveMq>>;

/** One ActiveMQ on loopback for a whole file. Call the result in each test: it starts the broker if it is not running. */
export function sharedActiveMq() {
  let shared: Promise<ActiveMq> | undefined;
  afterAll(async () => (await shared)?.remove());
  return async (test: TestContext) => {
    requireInstalled(
      test,
      existsSync(join(LIBRARIES, 'activemq-stomp.jar')),
      'Install ActiveMQ: apt-get install activemq',
    );
    const [java, javac] = ['java', 'javac'].map((name) => requireProgram(test, name, 'default-jdk-headless'));
    shared ??= createActiveMq(java!, javac!);
    const broker = await shared;
    await broker.start();
    return broker;
  };
}

async function createActiveMq(java: string, javac: string) {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-activemq-'));
  const port = await freePortPair();
  const classPath = ['-cp', `${folder}:${LIBRARIES}/*`];
  const source = join(import.meta.dirname, 'activemq.java');
  await promisify(execFile)(javac, [
    ...QUICK.map((flag) => `-J${flag}`),
    ...classPath,
    '-proc:none',
    '-d',
    folder,
    source,
  ]);
  let server: { child: ChildProcessWithoutNullStreams; ended: Promise<unknown>; answer(): Promise<any> } | undefined;

  async function start() {
    if (server) return;
    const child = spawn(java, [
      '-Xmx512m',
      ...QUICK,
      ...classPath,
      'ActiveMq',
      join(folder, 'data'),
      `${port}`,
      PASSWORD,
    ]);
    let log = '';
    child.stderr.on('data', (chunk) => {
      log = log.slice(-4000) + chunk;
    });
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const answer = async () => {
      const { value, done } = await lines.next();
      if (done) throw new Error(`ActiveMQ has ended:\n${log}`);
      return JSON.parse(value);
    };
    server = { child, ended: once(child, 'close'), answer };
    await answer();
  }

  async function stop(signal: NodeJS.Signals = 'SIGKILL') {
    server?.child.kill(signal);
    await server?.ended;
    server = undefined;
  }

  async function order(what: object) {
    server!.child.stdin.write(`${JSON.stringify(what)}\n`);
    const answer = await server!.answer();
    if (answer.error) throw new Error(answer.error);
    return answer;
  }

  return {
    port,
    /** What a channel needs to reach it. It takes anonymous clients, and refuses sends to the queue `forbidden`. */
    attributes: { connector: 'jms', host: '127.0.0.1', port },
    login: { username: 'user', password: PASSWORD },
    start,
    /** Its persistent messages stay. */
    stop,
    /** A JMS client that speaks OpenWire. Each call describes the message, and must end before the next begins. */
    java: { send: (message: JavaMessage) => order(message), receive: (queue: string) => order({ receive: queue }) },
    async remove() {
      await stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
