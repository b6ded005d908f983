import { fileURLToPath } from 'node:url';
import { requireProgram } from 'test-support/installed';
import { postgresFor } from 'test-support/postgres';
import { startProgram } from 'test-support/programs';
import { expect, it } from 'vitest';

const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));

// The benchmark itself fails if a contender answers wrongly. No figure is judged here.
it.for([
  ['guard', 5],
  ['route', 3],
  ['service', 2],
  ['hosts', 4],
  ['fetch', 1],
  ['client', 3],
  ['beans', 2],
  ['token', 3],
  ['start', 2],
  ['mqtt', 2],
  ['growth', 6],
] as const)('every contender of the benchmark "%s" works', { timeout: 300_000 }, async ([race, rows], test) => {
  if (race === 'mqtt') requireProgram(test, '/usr/sbin/mosquitto', 'mosquitto');
  const bench = startProgram(process.execPath, [main, '--smoke', race], { env: { BENCH_NO_WRK: '1' } });

  expect(await bench.ended, bench.output()).toBe(0);
  expect(bench.output().match(/^\| .*\(\S+ to \S+\) \|/gm)).toHaveLength(rows);
});

it('every server of the overload experiment answers under every workload', { timeout: 300_000 }, async (test) => {
  const { port, password } = await postgresFor(test);
  const env = {
    PGHOST: '127.0.0.1',
    PGPORT: `${port}`,
    PGUSER: 'postgres',
    PGPASSWORD: password,
    PGDATABASE: 'postgres',
  };
  const experiment = startProgram(process.execPath, [main.replace(/main.js$/, 'overload.js'), '--smoke'], { env });

  expect(await experiment.ended, experiment.output()).toBe(0);
  expect(experiment.output().match(/^\| .* \| 2× \|/gm)).toHaveLength(12);
});
