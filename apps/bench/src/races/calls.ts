import { Contender } from '../support/contender.js';
import { type Costs, type Run, takeTurns } from '../support/race.js';

type Command = readonly [script: string, ...args: string[]];

/** Races contenders of one script in `calls`. */
export async function raceCalls(command: Command, run: Run): Promise<Costs[]> {
  return [{ unit: 'µs', byContender: await costsOfCalls(command, run) }];
}

async function costsOfCalls(
  [script, ...args]: Command,
  { names, effort, profiles }: Run,
): Promise<Map<string, number[]>> {
  const contenders = new Map(names.map((name) => [name, new Contender(`calls/${script}`, [name, ...args])]));
  const runFor = (seconds: number) => (name: string) => (contenders.get(name) as Contender).ask<number>({ seconds });
  try {
    await Promise.all([...contenders.values()].map(({ ready }) => ready));
    await takeTurns(names, 1, runFor(effort.warmUpSeconds));
    const turns = await takeTurns(names, effort.rounds, runFor(effort.secondsPerRound));
    for (const [name, file] of profiles) {
      await contenders.get(name)?.profile(file, () => runFor(effort.warmUpSeconds)(name));
    }
    return turns;
  } finally {
    await Promise.all([...contenders.values()].map((contender) => contender.stop()));
  }
}

export async function raceClients(run: Run): Promise<Costs[]> {
  const server = new Contender<{ url: string }>('servers/items-bare', [], 'other');
  try {
    return await raceCalls(['client', (await server.ready).url], run);
  } finally {
    await server.stop();
  }
}
