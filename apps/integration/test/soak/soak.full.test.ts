import { fileURLToPath } from 'node:url';
import { requirePostgres } from 'test-support/postgres';
import { runNode, startProgram } from 'test-support/programs';
import { expect, it } from 'vitest';

const soak = fileURLToPath(new URL('../../soak/run.mjs', import.meta.url));

it('the demo holds up under each fault of the short soak', { timeout: 600_000 }, async (test) => {
  requirePostgres(test);
  const run = startProgram(process.execPath, [soak, '--short', '--seed', '1']);
  // Ahead of the kill, so that it can stop its PostgreSQL.
  test.onTestFinished(() => run.kill('SIGTERM'));

  expect(await run.ended, run.output()).toBe(0);
  expect(run.output().match(/^ok /gm)).toHaveLength(9);
});

it('the soak names an argument that it cannot use', async () => {
  const { code, stderr } = await runNode([soak, '--minutes', 'ten']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('--minutes must be above 0 and at most 120, not "ten"')]);
});
