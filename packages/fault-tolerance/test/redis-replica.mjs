// One replica of a service. It takes a command on each line of its input, and answers each with a line of JSON.
import { createInterface } from 'node:readline';
import { createGuard } from '@tenon/fault-tolerance';
import { createRedisState } from '@tenon/fault-tolerance/redis';

const [url, timeout] = process.argv.slice(2);
const log = [];
const note = (level) => (fields, message) => log.push(`${level} ${message ?? fields}`);
const logger = { debug() {}, info: note('info'), warn: note('warn'), error: note('error') };
const shared = await createRedisState({ url, timeout, logger });
const guards = new Map();

const commands = {
  guard: (name, options) => void guards.set(name, createGuard({ name, shared, logger, ...options })),
  call(name, count, fails) {
    const work = () => (fails ? Promise.reject({ code: 'failed' }) : 'ok');
    const calls = Array.from({ length: count }, () => guards.get(name).run(work));
    return Promise.all(calls.map((call) => call.catch((error) => error.code)));
  },
  state: (name) => guards.get(name).breaker.state,
  reset: (name) => guards.get(name).breaker.reset(),
  log: () => log,
};

// The state is never closed: the end of the input must be enough to let the process exit.
for await (const line of createInterface({ input: process.stdin })) {
  const [command, ...args] = JSON.parse(line);
  console.log(JSON.stringify((await commands[command](...args)) ?? null));
}
