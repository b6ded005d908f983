import { Contender } from '../support/contender.js';
import { type Costs, type Effort, takeTurns } from '../support/race.js';

type Command = readonly [script: string, ...args: string[]];

/** Races contenders of one script in `calls`. */
export async function raceCalls(
  work: string,
  command: Command,
  names: readonly string[],
  effort: Effort,
): Promise<Costs> {
  const byContender = new Map(names.map((name): [string, number[]] => [name, []]));
  for (let heat = 0; heat < (effort.heats ?? 1); heat++) {
    for (const [name, costs] of await runHeat(command, names, effort)) byContender.get(name)?.push(...costs);
  }
  return { work, unit: 'µs', byContender };
}

async function runHeat(
  [script, ...args]: Command,
  names: readonly string[],
  effort: Effort,
): Promise<Map<string, number[]>> {
  const contenders = new Map(names.map((name) => [name, new Contender(`calls/${script}`, [name, ...args])]));
  const runFor = (seconds: number) => (name: string) => (contenders.get(name) as Contender).ask<number>({ seconds });
  try {
    await Promise.all([...contenders.values()].map(({ ready }) => ready));
    await takeTurns(names, 1, runFor(effort.warmUpSeconds));
    return await takeTurns(names, effort.rounds, runFor(effort.secondsPerRound));
  } finally {
    await Promise.all([...contenders.values()].map((contender) => contender.stop()));
  }
}

export async function raceClients(work: string, effort: Effort): Promise<Costs> {
  const server = new Contender<{ url: string }>('servers/items-bare', [], 'other');
  try {
    const { url } = await server.ready;
    return await raceCalls(work, ['client', url], ['tenon', 'undici.request', 'fetch', 'axios'], effort);
  } finally {
    await server.stop();
  }
}
