// Usage: npm run bench -- [--smoke] [race ...]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { raceCalls, raceClients } from './races/calls.js';
import { showGrowth } from './races/growth.js';
import { raceMqtt } from './races/mqtt.js';
import { raceHosts, raceRoutes, raceServices } from './races/servers.js';
import { raceStarts } from './races/start.js';
import { canPin } from './support/contender.js';
import { loadTool } from './support/load.js';
import type { Effort } from './support/race.js';
import { HEADER, report } from './support/report.js';

const { values, positionals } = parseArgs({ options: { smoke: { type: 'boolean' } }, allowPositionals: true });
/** A smoke run shows that every contender works and answers rightly. Its figures mean nothing. */
const SMOKE: Effort = { rounds: 1, secondsPerRound: 0.05, warmUpSeconds: 0.05 };
const short: Effort = values.smoke ? SMOKE : { rounds: 9, secondsPerRound: 0.3, warmUpSeconds: 1 };
/** For a race that is closer than a shared machine's noise, whose speed can change threefold within seconds. */
const close: Effort = values.smoke ? SMOKE : { heats: 5, rounds: 9, secondsPerRound: 0.15, warmUpSeconds: 2 };
/** wrk runs for whole seconds, and HTTP code takes long to be optimised. */
const overHttp: Effort = values.smoke ? SMOKE : { rounds: 45, secondsPerRound: 1, warmUpSeconds: 8 };

const GUARDS = ['tenon', 'tenon decorators', 'cockatiel', 'cockatiel without abortOnReturn', 'opossum'];

const RACES: Readonly<Record<string, () => Promise<boolean[]>>> = {
  guard: async () => [
    report(await raceCalls('Five policies', ['guard'], GUARDS, close), [
      { peer: 'cockatiel', must: 25, aim: 60 },
      { peer: 'cockatiel without abortOnReturn' },
      { peer: 'opossum', must: 1.3, aim: 2.5 },
      { peer: 'cockatiel', must: 8, aim: 20, ours: 'tenon decorators' },
      { peer: 'cockatiel without abortOnReturn', ours: 'tenon decorators' },
    ]),
  ],
  route: async () => [
    report(await raceRoutes('One JSON route among 50', overHttp), [
      { peer: 'Fastify', must: 0.97, aim: 1.05 },
      { peer: 'NestJS', must: 4 },
      { peer: 'node:http', aim: 0.98 },
    ]),
  ],
  service: async () => [
    report(await raceServices('A full service', overHttp), [
      { peer: 'Fastify', must: 1.3, aim: 2 },
      { peer: 'NestJS', must: 4, aim: 6 },
    ]),
  ],
  hosts: async () => [
    report(await raceHosts('One JSON route among 50', { ...overHttp, rounds: Math.min(overHttp.rounds, 15) }), [
      { ours: 'tenon middleware in node:http', peer: 'tenon' },
      { ours: 'tenon middleware in Express', peer: 'Express' },
      { ours: 'tenon plugin in Fastify', peer: 'Fastify' },
      { ours: 'tenon middleware in Hono', peer: 'Hono' },
    ]),
  ],
  fetch: async () => [
    report(await raceCalls('A Request to its Response', ['fetch'], ['tenon', 'hono.fetch'], short), [
      { peer: 'hono.fetch' },
    ]),
  ],
  client: async () => [
    report(await raceClients('REST client, JSON GET', { ...overHttp, secondsPerRound: close.secondsPerRound }), [
      { peer: 'undici.request', must: 0.85, aim: 0.95 },
      { peer: 'fetch', must: 2 },
      { peer: 'axios', must: 2 },
    ]),
  ],
  beans: async () => [
    report(await raceCalls('Three beans, made anew', ['beans', 'new'], ['tenon', 'inversify'], short), [
      { peer: 'inversify' },
    ]),
    report(await raceCalls('Three beans, shared', ['beans', 'shared'], ['tenon', 'inversify'], short), [
      { peer: 'inversify' },
    ]),
  ],
  token: async () => [
    report(await raceCalls('A token seen before', ['token', 'seen'], ['tenon', 'fast-jwt'], short), [
      { peer: 'fast-jwt', must: 1, aim: 2 },
    ]),
    report(await raceCalls('A new token', ['token', 'new'], ['tenon', 'jose', 'fast-jwt'], close), [
      { peer: 'jose', must: 0.9, aim: 1 },
      { peer: 'fast-jwt' },
    ]),
  ],
  async start() {
    const [time, memory] = await raceStarts('Start to first answer', short);
    return [
      report(time, [{ peer: 'NestJS', must: 1 / 0.7, aim: 1 / 0.4 }]),
      report(memory, [{ peer: 'NestJS', must: 1 }]),
    ];
  },
  mqtt: async () =>
    (await raceMqtt('Messages over MQTT', short)).map((costs) => report(costs, [{ peer: 'mqtt', must: 0.8 }])),
  async growth() {
    await showGrowth({ ...short, rounds: Math.min(short.rounds, 5) });
    return [];
  },
};

const unknown = positionals.filter((name) => !Object.hasOwn(RACES, name));
if (unknown.length > 0) {
  console.error(`There is no race "${unknown[0]}". Choose from: ${Object.keys(RACES).join(', ')}.`);
  process.exit(2);
}

const placement = canPin ? 'pinned to separate cores' : 'not pinned, which needs taskset and two cores';
console.log(
  `Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}. Load by ${loadTool}, ${placement}.`,
);
console.log(`A ratio is the peer's cost over Tenon's: above 1, Tenon is ahead.\n\n${HEADER}`);
for (const [name, race] of Object.entries(RACES)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  if ((await race()).includes(false) && !values.smoke) process.exitCode = 1;
}
