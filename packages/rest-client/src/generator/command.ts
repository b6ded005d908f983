import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { generate, HEADING } from './generate.js';
import { readDocument } from './read-document.js';
import { printable } from './text.js';

const USAGE = `Usage: tenon-client <openapi file or URL> [options]

Writes a typed contract with zod schemas from an OpenAPI 3.0, 3.1 or 3.2 document, in JSON or YAML.
It follows references to other local files. What it cannot express is listed on standard error.

  -o, --out <file>   Where to write. The default is standard output.
  -n, --name <name>  The contract's name, which its config keys start with. The default comes from the title.
  -t, --tag <tag>    Only the operations with this tag. May be repeated.
      --tolerant     For a service that breaks its own schemas: responses may have null for an optional member,
                     new enum values, and values outside their formats and limits.
  -h, --help         Shows this text.
`;

const OPTIONS = {
  out: { type: 'string', short: 'o' },
  name: { type: 'string', short: 'n' },
  tag: { type: 'string', short: 't', multiple: true },
  tolerant: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

const report = (...lines: string[]): void => void process.stderr.write(`${lines.map(printable).join('\n')}\n`);

/** @returns the exit code: 1 if the document cannot be used, and 2 for wrong arguments. */
export async function runCommand(args: string[]): Promise<number> {
  try {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    const [source, surplus] = positionals;
    if (values.help) {
      process.stdout.write(USAGE);
      return 0;
    }
    if (source === undefined || surplus !== undefined) {
      process.stderr.write(USAGE);
      return 2;
    }
    const options = { name: values.name, tags: values.tag, isTolerant: values.tolerant, location: source };
    const { code, summary, omissions } = generate(await readDocument(source), options);
    if (values.out === undefined) print(code);
    else await save(values.out, code);
    report(`Wrote ${summary}${values.out === undefined ? '' : ` to ${values.out}`}.`);
    if (omissions.size > 0) report('', 'Not expressed:');
    for (const [reason, places] of omissions) report('', `  ${reason}`, ...[...places].map((place) => `    ${place}`));
    return 0;
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    report(`tenon-client: ${message}${code.startsWith('TENON') ? ` (${code})` : ''}`);
    return code.startsWith('ERR_PARSE_ARGS') ? 2 : 1;
  }
}

function print(code: string): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early.
    if (error.code !== 'EPIPE') throw error;
  });
  process.stdout.write(code);
}

async function save(path: string, code: string): Promise<void> {
  const present = await readFile(path, 'utf8').catch(() => '');
  if (present.trim() && !present.includes(HEADING)) {
    throw new Error(`${path} was not written by tenon-client, so it is left as it is. Remove it, or change --out.`);
  }
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, code);
}
