import { TenonError } from '@tenon/core';
import { beginStep, report, runWatched } from '../support/watched-steps.js';
import type { Case } from './case.js';

export interface Trial {
  readonly name: string;
  readonly faults: string[];
  /** For the input that is far past the limit. No test judges it. */
  refusalMs?: number;
}

interface Plan {
  readonly group: string;
  readonly only: string;
  readonly limits: Record<string, number>;
}

async function run(
  name: string,
  { offer, refusal, far, exceedsHeap }: Case,
  limit: number | undefined,
): Promise<Trial> {
  if (!limit) return { name, faults: ['the reference page has no such row'] };
  const trial: Trial = { name, faults: [] };
  // The size that is accepted comes last, which shows that the refusals left all in working order.
  for (const size of [...(far === null ? [] : [limit + 1, far]), ...(exceedsHeap ? [] : [limit])]) {
    beginStep(`${name}: ${size}`);
    const began = performance.now();
    try {
      await offer(size);
      if (size > limit) trial.faults.push(`${size} is accepted`);
    } catch (error) {
      const isRight = size > limit && error instanceof TenonError && refusal?.test(error.message);
      if (!isRight) trial.faults.push(`${size} gives ${String(error).slice(0, 300)}`);
    }
    if (size === far) trial.refusalMs = Math.round(performance.now() - began);
  }
  return trial;
}

await runWatched(async ({ group, only, limits }: Plan) => {
  const cases: Record<string, Case> = (await import(`./cases/${group}.ts`)).CASES;
  for (const [name, one] of Object.entries(cases)) {
    if (name.match(only)) report(await run(name, one, limits[name.split(';')[0]!]));
  }
});
