import { percentile } from './experiment.js';

export interface Effort {
  readonly rounds: number;
  readonly secondsPerRound: number;
  readonly warmUpSeconds: number;
  /** How often the race is run, each time in new processes, since V8 compiles and sizes each in its own way. */
  readonly heats?: number;
}

/** One running of a race. */
export interface Run {
  /** Who takes part. */
  readonly names: readonly string[];
  readonly effort: Effort;
  /** The file for the CPU profile of each contender that is to write one. */
  readonly profiles: ReadonlyMap<string, string>;
}

/** What each contender cost in each round. Less is better. */
export interface Costs {
  readonly unit: string;
  readonly byContender: ReadonlyMap<string, readonly number[]>;
}

export function costsOf<Turn>(turns: ReadonlyMap<string, Turn[]>, unit: string, costOf: (turn: Turn) => number): Costs {
  return { unit, byContender: new Map([...turns].map(([name, all]) => [name, all.map(costOf)])) };
}

/** Runs a race once for each heat, and joins the rounds of all. Only the first heat is profiled. */
export async function inHeats(run: Run, race: (run: Run) => Promise<Costs[]>): Promise<Costs[]> {
  let all = await race(run);
  for (let heat = 1; all.length > 0 && heat < (run.effort.heats ?? 1); heat++) {
    const more = await race({ ...run, profiles: new Map() });
    all = all.map((costs, row) => joined(costs, more[row] as Costs));
  }
  return all;
}

function joined({ unit, byContender }: Costs, later: Costs): Costs {
  const entries = [...byContender].map(
    ([name, costs]) => [name, [...costs, ...(later.byContender.get(name) ?? [])]] as const,
  );
  return { unit, byContender: new Map(entries) };
}

/** Lets all take turns, each round beginning with another, so that a change in the machine's speed hits all alike. */
export async function takeTurns<T>(
  names: readonly string[],
  rounds: number,
  turn: (name: string) => Promise<T>,
): Promise<Map<string, T[]>> {
  const results = new Map(names.map((name): [string, T[]] => [name, []]));
  for (let round = 0; round < rounds; round++) {
    const first = round % names.length;
    for (const name of [...names.slice(first), ...names.slice(0, first)]) results.get(name)?.push(await turn(name));
  }
  return results;
}

export const median = (values: readonly number[]): number => percentile(values, 50);

export const figure = (value: number): string => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));

/** The median, with the lowest and highest value. */
export function withSpread(values: readonly number[]): string {
  return `${figure(median(values))} (${figure(Math.min(...values))} to ${figure(Math.max(...values))})`;
}
