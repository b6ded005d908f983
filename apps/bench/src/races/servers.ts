import assert from 'node:assert/strict';
import { SAMPLED_SHARE } from '../servers/orders.js';
import { Contender } from '../support/contender.js';
import { type Load, sendLoad } from '../support/load.js';
import { type Costs, type Effort, takeTurns } from '../support/race.js';
import type { Usage } from '../support/serving.js';
import { issueTokens } from '../support/tokens.js';
import { itemLoad, orderLoad, sendOne } from './loads.js';

interface Server {
  readonly name: string;
  readonly url: string;
  readonly contender: Contender;
  answers: number;
}

interface ServerRace {
  readonly work: string;
  /** Each may be followed by arguments of its own. */
  readonly scripts: Readonly<Record<string, string>>;
  readonly args?: readonly string[];
  readonly load: Load;
  /** Makes sure that a server really did all of the work. */
  audit?(server: Server): Promise<void>;
}

async function raceServers({ work, scripts, args = [], load, audit }: ServerRace, effort: Effort): Promise<Costs> {
  const servers = new Map<string, Server>();
  const loadFor = (seconds: number) => async (name: string) => {
    const server = servers.get(name) as Server;
    const before = await server.contender.ask<Usage>();
    const answers = await sendLoad(server.url, load, seconds);
    server.answers += answers;
    return ((await server.contender.ask<Usage>()).cpuMicroseconds - before.cpuMicroseconds) / answers;
  };
  try {
    for (const [name, script] of Object.entries(scripts)) {
      const [file, ...own] = script.split(' ');
      const contender = new Contender<{ url: string }>(`servers/${file}`, [...own, ...args]);
      servers.set(name, { name, contender, answers: 0, ...(await contender.ready) });
    }
    const names = [...servers.keys()];
    await takeTurns(names, 1, loadFor(effort.warmUpSeconds));
    const byContender = await takeTurns(names, effort.rounds, loadFor(effort.secondsPerRound));
    for (const server of servers.values()) await audit?.(server);
    return { work, unit: 'µs', byContender };
  } finally {
    await Promise.all([...servers.values()].map(({ contender }) => contender.stop()));
  }
}

export function raceRoutes(work: string, effort: Effort): Promise<Costs> {
  const scripts = { tenon: 'items-tenon', Fastify: 'items-fastify', NestJS: 'items-nest', 'node:http': 'items-bare' };
  return raceServers({ work, scripts, load: itemLoad }, effort);
}

/** Tenon's endpoints inside each host, beside the same routes written for that host. */
export function raceHosts(work: string, effort: Effort): Promise<Costs> {
  const scripts = {
    tenon: 'items-hosted own',
    'tenon middleware in node:http': 'items-hosted node',
    'tenon middleware in Express': 'items-hosted express',
    'tenon plugin in Fastify': 'items-hosted fastify',
    'tenon middleware in Hono': 'items-hosted hono',
    Express: 'items-express',
    Fastify: 'items-fastify',
    Hono: 'items-hono',
  };
  return raceServers({ work, scripts, load: itemLoad }, effort);
}

/** The SDK holds back up to this many spans for its next batch. */
const SPANS_PER_BATCH = 512;

export async function raceServices(work: string, effort: Effort): Promise<Costs> {
  const { publicKey, tokens, withoutRole } = await issueTokens(100);
  const [forged = ''] = (await issueTokens(1)).tokens;
  const load = orderLoad(tokens);

  async function audit({ name, url, contender, answers }: Server): Promise<void> {
    const refused = [orderLoad([forged]), orderLoad([withoutRole]), { ...load, body: '{"sku":"","quantity":0}' }];
    const statuses = await Promise.all(refused.map(async (bad) => (await sendOne(url, bad)).status));
    assert.deepEqual(statuses, [401, 403, 400], `${name} answered bad requests with ${statuses}.`);

    const scraped = await (await fetch(`${url}/metrics`)).text();
    const [, counted] = /^http_\w*duration_seconds_count\{.*"201".*\} (\d+)/m.exec(scraped) ?? [];
    assert(Number(counted) >= answers, `${name} measured ${counted} of ${answers} requests.`);

    const { spans } = await contender.ask<Usage>();
    const expected = Number(counted) * SAMPLED_SHARE;
    const isSampled = Math.abs(spans - expected) < expected * 0.2 + SPANS_PER_BATCH;
    assert(isSampled, `${name} exported ${spans} spans for ${counted} requests.`);
  }

  const scripts = { tenon: 'orders-tenon', Fastify: 'orders-fastify', NestJS: 'orders-nest' };
  return raceServers({ work, scripts, args: [publicKey], load, audit }, effort);
}
