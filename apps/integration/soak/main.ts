import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { judge, report } from './checks/verdicts.js';
import { longForm, SHORT_FORM } from './forms.js';
import { soak } from './soak.js';

function refuse(problem: string): never {
  console.error(`${problem}\nUsage: npm run soak -- [--seed <number>] [--minutes <number> | --short]`);
  process.exit(2);
}

function readArguments() {
  const options = { seed: { type: 'string' }, minutes: { type: 'string' }, short: { type: 'boolean' } } as const;
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    return refuse((error as Error).message);
  }
}

const { seed = `${randomInt(1e6)}`, minutes = '10', short } = readArguments();
if (!/^\d{1,15}$/.test(seed)) refuse(`--seed must be a whole number, not "${seed}".`);
if (!(Number(minutes) > 0 && Number(minutes) <= 120))
  refuse(`--minutes must be above 0 and at most 120, not "${minutes}".`);

// Left alone, a signal could leave a frozen PostgreSQL behind.
const interruption = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => interruption.abort(new Error('Interrupted.')));

console.log(`Soaking the demo ${short ? 'in the short form' : `for ${minutes} minutes`}, with --seed ${seed}.`);
const form = short ? SHORT_FORM : longForm(Number(minutes));
const verdicts = judge(await soak({ form, seed: Number(seed), tell: console.log, signal: interruption.signal }));
console.log(`\n${report(verdicts)}`);
process.exitCode = verdicts.some(({ problems }) => problems.length > 0) ? 1 : 0;
