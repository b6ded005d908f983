// Usage: npm run bench -- [--quick] [--rounds <n>] [--profile <folder>] [--smoke] [race ...]
// The tables go to standard output, as Markdown, and all else to standard error.
import { readFileSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { showGrowth } from './races/growth.js';
import { canPin } from './support/contender.js';
import { type Effort, inHeats } from './support/race.js';
import { HEADER, report, type Target } from './support/report.js';
import { GROWTH, type Race, TABLES } from './targets.js';

/** A smoke run shows that every contender works and answers rightly. Its figures mean nothing. */
const SMOKE: Effort = { rounds: 1, secondsPerRound: 0.05, warmUpSeconds: 0.05 };
const NAMES = [...Object.values(TABLES).flatMap(Object.keys), 'growth'];
const PEERS =
  'fastify hono @nestjs/core kysely pg pino ws zod lru-cache cockatiel opossum undici axios inversify fast-jwt jose mqtt';

const { values: options, positionals } = parseArgs({
  options: {
    quick: { type: 'boolean' },
    rounds: { type: 'string' },
    profile: { type: 'string' },
    smoke: { type: 'boolean' },
  },
  allowPositionals: true,
});

/** `rows` stands for `rows-out` and `rows-in`. */
const standsFor = (given: string, name: string): boolean => name === given || name.startsWith(`${given}-`);
const isChosen = (name: string): boolean =>
  positionals.length === 0 || positionals.some((given) => standsFor(given, name));

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function effortFor(usual: Effort): Effort {
  const effort = options.smoke ? SMOKE : usual;
  return { ...effort, rounds: Number(options.rounds ?? effort.rounds), heats: options.quick ? 1 : effort.heats };
}

/** A quick run leaves out the contenders that no target names, unless the race has no targets. */
function rowsOf({ rows }: Race): [work: string, targets: readonly Target[]][] {
  const hasGoal = ({ must, aim }: Target): boolean => Boolean(must ?? aim);
  const all = Object.entries(rows);
  if (!options.quick || !Object.values(rows).flat().some(hasGoal)) return all;
  return all.map(([work, targets]) => [work, targets.filter(hasGoal)]);
}

async function runRace(name: string, race: Race): Promise<void> {
  console.error(`Racing ${name}.`);
  const rows = rowsOf(race);
  const names = [
    ...new Set(rows.flatMap(([, targets]) => targets.flatMap(({ ours = 'tenon', peer }) => [ours, peer]))),
  ];
  const profiles = new Map<string, string>();
  for (const contender of options.profile ? names.filter((each) => each.startsWith('tenon')) : []) {
    const file = `${name}-${contender}-node${Number.parseInt(process.versions.node, 10)}`.replace(/\W+/g, '-');
    profiles.set(contender, resolve(options.profile ?? '', `${file}.cpuprofile`));
  }
  const measured = await inHeats({ names, effort: effortFor(race.effort), profiles }, race.run);
  for (const [index, [work, targets]] of rows.entries()) {
    const costs = measured[index];
    if (costs && !report(work, costs, targets) && !options.smoke) process.exitCode = 1;
  }
}

function versionOf(name: string): string {
  const manifest = new URL(`../node_modules/${name}/package.json`, import.meta.url);
  return `${name} ${JSON.parse(readFileSync(manifest, 'utf8')).version}`;
}

const unknown = positionals.find((given) => !NAMES.some((name) => standsFor(given, name)));
if (unknown !== undefined) refuse(`There is no race "${unknown}". Choose from: ${NAMES.join(', ')}.`);
if (!/^[1-9]\d*$/.test(options.rounds ?? '1')) refuse('--rounds takes a whole number from 1 up.');
if (options.profile !== undefined && NAMES.some((name) => standsFor(options.profile as string, name))) {
  refuse(`--profile takes a folder, and "${options.profile}" is a race. Write --profile <folder> ${options.profile}.`);
}

const placement = canPin ? 'pinned to separate cores' : 'not pinned, which needs taskset and two cores';
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}, ${placement}.`);
console.log(`The peers and their libraries: ${PEERS.split(' ').map(versionOf).join(', ')}.`);
console.log("A ratio is the peer's cost over Tenon's: above 1, Tenon is ahead.");
console.error(`The load average is ${loadavg()[0]?.toFixed(1)}.`);

for (const [heading, races] of Object.entries(TABLES)) {
  const chosen = Object.entries(races).filter(([name]) => isChosen(name));
  if (chosen.length > 0) console.log(`\n## ${heading}\n\n${HEADER}`);
  for (const [name, race] of chosen) await runRace(name, race);
}
if (isChosen('growth')) await showGrowth(effortFor(GROWTH), options.smoke ? 0.02 : 1);
console.error(`That took ${Math.round(performance.now() / 1000)} s.`);
