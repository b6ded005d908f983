import { join } from 'node:path';
import { listen } from 'test-support/apps';
import { requireCondaProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { expect, it } from 'vitest';

const script = join(import.meta.dirname, 'elsewhere.mjs');
/** The JSON `"zstd"` in a frame with one raw block (RFC 8878). */
const IN_ZSTD = Buffer.concat([Buffer.from('28b52ffd2006310000', 'hex'), Buffer.from('"zstd"')]);

async function outputOf(program: string, before: string[], after: string[] = []) {
  const url = await listen(({ headers }, response) => {
    response.setHeader('content-type', 'application/json');
    if (headers['user-agent'] !== 'tenon-rest-client') response.end('"plain"');
    else if (headers['accept-encoding']?.includes('zstd')) response.setHeader('content-encoding', 'zstd').end(IN_ZSTD);
    else response.end('"ours"');
  });
  const env = { NO_COLOR: '1', DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1' };
  // Not from the root, where Bun would follow the paths of tsconfig.json to the source.
  const run = startProgram(program, [...before, script, url, ...after], {
    cwd: join(import.meta.dirname, '../..'),
    env,
  });
  expect(await run.ended, run.output()).toBe(0);
  return JSON.parse(run.output());
}

const usual = { overFetch: 'plain', context: { a: 'b' }, global: 200 };

it("RC-50 RC-63 loading undici leaves Node's fetch its own dispatcher", async () => {
  expect(await outputOf(process.execPath, [])).toMatchObject(usual);
});

it.for(['before', 'after'])(
  'RC-63 RC-65 on Node 22 it undoes zstd, beside an undici 8 that is loaded %s',
  async (order, test) => {
    const seen = await outputOf(requireCondaProgram(test, 'node', 'nodejs'), [], [order]);
    expect(seen).toEqual({ ...usual, overUndici: 'zstd', own: ['plain', true], again: 'zstd' });
  },
);

it.for([
  ['bun', ['--no-install']],
  ['deno', ['run', '--no-config', '--no-lock', '--cached-only', '--node-modules-dir=manual', '--allow-all']],
] as const)('RC-54 CORE-68 both clients and the context work on %s', async ([runtime, args], test) => {
  const seen = await outputOf(requireCondaProgram(test, runtime, runtime), [...args]);
  expect(seen).toEqual({ ...usual, overUndici: expect.stringMatching(/^(zstd|ours)$/) });
});
