import assert from 'node:assert/strict';
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Opening, Sending, Sent } from '../load/driver.js';
import type { Echo, Load } from '../load/load.js';
import { Contender } from '../support/contender.js';
import { type Costs, costsOf, median, type Run, takeTurns } from '../support/race.js';
import type { Usage } from '../support/serving.js';

const CONNECTIONS = 50;
/** In seconds. */
const LONGEST_WARM_UP_TURN = 0.5;

export interface Server {
  readonly name: string;
  readonly url: string;
  readonly contender: Contender;
  /** Holds its standard output. */
  readonly logFile: string;
  /** How many right answers it has given to the load. */
  answers: number;
}

export interface ServerRace {
  /** Each contender's script in `servers`, which may be followed by arguments of its own. */
  readonly scripts: Readonly<Record<string, string>>;
  argsOf?(name: string): readonly string[];
  readonly load: Load | Echo;
  readonly connections?: number;
  /** With it, requests come at a fixed rate: this share of what that contender can do. */
  readonly rate?: { readonly share: number; readonly of: string };
  /** Makes sure that a server really did all of the work. */
  audit?(server: Server): Promise<void>;
}

export interface Turn extends Sent {
  readonly cpuMicroseconds: number;
  /** By the clock. */
  readonly microseconds: number;
}

export const cpuForEach = (turns: ReadonlyMap<string, Turn[]>): Costs[] => [
  costsOf(turns, 'µs', ({ cpuMicroseconds, answers }) => cpuMicroseconds / answers),
];

export async function raceServers(race: ServerRace, { names, effort, profiles }: Run): Promise<Map<string, Turn[]>> {
  const { load, connections = CONNECTIONS, rate } = race;
  const folder = mkdtempSync(join(tmpdir(), 'tenon-bench-'));
  const driver = new Contender('load/driver', [], 'other');
  const servers = new Map<string, Server>();

  async function turnOf(name: string, sending: Sending): Promise<Turn> {
    const server = servers.get(name) as Server;
    async function order(given: Opening | Sending): Promise<Sent & Usage> {
      const sent = await driver.ask<Sent>(given).catch((cause) => {
        throw new Error(`${name} failed under load.`, { cause });
      });
      server.answers += sent.answers;
      return { ...sent, ...(await server.contender.ask<Usage>({ answers: server.answers })) };
    }
    const before = await order({ url: server.url, load, count: connections });
    const began = performance.now();
    const after = await order(sending);
    const microseconds = (performance.now() - began) * 1000;
    return { ...after, cpuMicroseconds: after.cpuMicroseconds - before.cpuMicroseconds, microseconds };
  }

  async function findRate({ share, of }: NonNullable<ServerRace['rate']>): Promise<number> {
    const { answers, microseconds } = await turnOf(of, { seconds: effort.warmUpSeconds / 2 });
    const perSecond = Math.ceil((share * answers * 1e6) / microseconds);
    console.error(`The rate is ${perSecond} requests a second.`);
    return perSecond;
  }

  try {
    await driver.ready;
    for (const name of names) servers.set(name, await start(race, name, folder));
    // In short turns, so that no contender has idled much longer than another when the rounds begin.
    const warmUps = Math.ceil(effort.warmUpSeconds / LONGEST_WARM_UP_TURN);
    await takeTurns(names, warmUps, (name) => turnOf(name, { seconds: effort.warmUpSeconds / warmUps }));
    const perSecond = rate && (await findRate(rate));
    const turns = await takeTurns(names, effort.rounds, (name) =>
      turnOf(name, { seconds: effort.secondsPerRound, perSecond }),
    );
    tellHowBusy(turns);
    for (const [name, file] of profiles) {
      await servers
        .get(name)
        ?.contender.profile(file, () => turnOf(name, { seconds: effort.warmUpSeconds, perSecond }));
    }
    for (const server of servers.values()) await race.audit?.(server);
    return turns;
  } finally {
    await Promise.all([driver.stop(), ...[...servers.values()].map(({ contender }) => contender.stop())]);
    rmSync(folder, { recursive: true });
  }
}

async function start({ scripts, argsOf }: ServerRace, name: string, folder: string): Promise<Server> {
  const [script, ...own] = scripts[name]?.split(' ') ?? assert.fail(`This race has no contender "${name}".`);
  const logFile = join(folder, encodeURIComponent(name));
  const output = openSync(logFile, 'a');
  const args = [...own, ...(argsOf?.(name) ?? [])];
  const contender = new Contender<{ url: string }>(`servers/${script}`, args, 'measured', { output });
  closeSync(output);
  return { name, contender, logFile, answers: 0, ...(await contender.ready) };
}

/** A server that was not busy had to wait for the load, for its database, or for another program on its core. */
function tellHowBusy(turns: ReadonlyMap<string, Turn[]>): void {
  const shares = [...turns].map(([name, all]) => {
    const share = median(all.map(({ cpuMicroseconds, microseconds }) => cpuMicroseconds / microseconds));
    return `${name} ${Math.round(share * 100)}%`;
  });
  console.error(`Busy: ${shares.join(', ')}.`);
}
