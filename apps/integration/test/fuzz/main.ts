import { report, runWatched } from '../support/watched-steps.js';
import { fuzz, type Plan, type Target } from './harness.js';
import { PLANTED } from './planted.js';

/** `only` is a regular expression for the names of the group's parsers. */
await runWatched(async ({ group, only, ...plan }: Plan & { group: string; only: string }) => {
  const targets: Record<string, Target> =
    group === 'planted' ? PLANTED : (await import(`./targets/${group}.ts`)).TARGETS;
  for (const [name, target] of Object.entries(targets)) if (name.match(only)) report(await fuzz(name, target, plan));
});
