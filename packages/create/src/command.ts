import { parseArgs } from 'node:util';
import { parseName, parsePackages, parseRegistry } from './choice.js';
import { badArgument, CreateError } from './errors.js';
import { requireEmpty, writeFiles } from './folder.js';
import { ALWAYS } from './offers.js';
import { projectFiles } from './project.js';
import { describeOffers, Questions } from './questions.js';
import { isCheckout } from './versions.js';

const usage = (): string => `Usage: npm create @tenon [folder] -- [options]

  --with <packages>    Names with commas between, "all" or "none". Without it, you are asked.
  --name <name>        The name of the service. The default is that of the folder.
  --tarballs <folder>  Takes the Tenon packages from this folder of packed tarballs.
  --registry <url>     Takes the Tenon packages from this registry.

${describeOffers()}`;

const OPTIONS = {
  with: { type: 'string', multiple: true },
  name: { type: 'string' },
  tarballs: { type: 'string' },
  registry: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

/** Gives the exit code. */
export async function runCommand(args: string[]): Promise<number> {
  const questions = new Questions();
  try {
    await create(args, questions);
    return 0;
  } catch (error) {
    if (!(error instanceof CreateError)) throw error;
    console.error(`${error.message} (${error.code})`);
    return 1;
  } finally {
    questions.close();
  }
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw badArgument(`${(error as Error).message}\nSee --help.`);
  }
}

async function create(args: string[], questions: Questions): Promise<void> {
  const { values, positionals } = parse(args);
  if (values.help) return console.log(usage());
  if (positionals.length > 1) {
    throw badArgument('Name one folder. After "npm create", options need a "--" before them, or npm keeps them.');
  }
  const { tarballs } = values;
  if (tarballs !== undefined && values.registry !== undefined)
    throw badArgument('Give --tarballs or --registry, not both.');
  const registry = values.registry === undefined ? undefined : parseRegistry(values.registry);
  const flagged = values.with && parsePackages(values.with.join());

  const folder = positionals[0] || (await questions.folder());
  const name = parseName(folder, values.name);
  requireEmpty(folder);
  const packages = flagged ?? (await questions.packages());
  writeFiles(folder, projectFiles({ name, packages, tarballs, registry }));

  console.log(`Wrote ${name} to ${folder}, with ${[...ALWAYS, ...packages].join(', ')}. In that folder, run:\n`);
  console.log('  npm install\n  npm run dev');
  if (isCheckout() && tarballs === undefined && !registry) {
    console.error(
      "\nnpm will ask its registry for the Tenon packages. To use this checkout's, pack them and give --tarballs.",
    );
  }
}
