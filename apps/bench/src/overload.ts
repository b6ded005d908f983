// A service is offered 2 and 10 times what it can do. How much useful work is left, and do its probes still answer?
// Usage: node apps/bench/dist/overload.js [--smoke] [--tenon-only] [workload ...], with PGHOST and its kin for "pool"
import { cpus, loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { PATIENCE_MS } from './overload/clients.js';
import type { Figures, Trial } from './overload/trial.js';
import { WORKLOADS } from './overload/workloads.js';
import { Contender } from './support/contender.js';
import { check, round } from './support/experiment.js';

const { values, positionals } = parseArgs({
  options: { smoke: { type: 'boolean' }, 'tenon-only': { type: 'boolean' } },
  allowPositionals: true,
});
const workloads = positionals.length > 0 ? positionals : Object.keys(WORKLOADS);
if (!workloads.every((name) => Object.hasOwn(WORKLOADS, name)) || (workloads.includes('pool') && !process.env.PGHOST)) {
  console.error(`Choose from: ${Object.keys(WORKLOADS).join(', ')}. For pool, set PGHOST, as pg_virtualenv does.`);
  process.exit(2);
}

const SERVERS = [
  ['Tenon', 'tenon', 'shedding'],
  ['Tenon, shedding off', 'tenon', 'plain'],
  ['Fastify, as advised', 'fastify', 'advised'],
  ['Fastify, tuned', 'fastify', 'tuned'],
] as const;
const factors = values.smoke ? [2] : [2, 10];
const seconds = values.smoke ? { before: 0.1, overload: 0.1, after: 0.1 } : { before: 3, overload: 10, after: 5 };

/** On a busy machine, a server may refuse even its first request. */
async function requireRightAnswer(url: string): Promise<void> {
  for (let attempt = 0; attempt < 100; attempt++) {
    if ((await (await fetch(`${url}/work`)).text()) === 'ok' && (await fetch(`${url}/health/live`)).ok) return;
    await sleep(100);
  }
  throw new Error(`${url} gives no right answer.`);
}

async function measure(script: string, args: readonly string[], factor: number): Promise<Figures> {
  const server = new Contender<{ url: string }>(`overload/${script}`, args);
  const clients = new Contender('overload/trial', [], 'other');
  try {
    const [{ url }] = await Promise.all([server.ready, clients.ready]);
    await requireRightAnswer(url);
    return await clients.ask<Figures>({ url, factor, seconds } satisfies Trial);
  } finally {
    await Promise.all([server.stop(), clients.stop()]);
  }
}

function cellsOf({ useful, medianLatency, probes, probesAnswered, slowestProbe, recovery }: Figures): string[] {
  return [
    `${round(useful * 100)}%`,
    `${round(medianLatency)} ms`,
    `${probesAnswered} of ${probes}`,
    slowestProbe < PATIENCE_MS ? `${round(slowestProbe)} ms` : 'over 1 s',
    recovery === null ? `over ${seconds.after - 0.5} s` : `${round(recovery / 1000, 1)} s`,
  ];
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}, load average ${loadavg()[0]}\n`);
console.log('| Work | Load | Server | Useful | Median | Probes answered | Slowest probe | Normal after |');
console.log(`|${' --- |'.repeat(8)}`);
const ours: Figures[] = [];
for (const workload of workloads) {
  for (const factor of factors) {
    for (const [name, script, variant] of values['tenon-only'] ? SERVERS.slice(0, 1) : SERVERS) {
      const figures = await measure(script, [workload, variant], factor);
      if (variant === 'shedding') ours.push(figures);
      console.log(`| ${[workload, `${factor}×`, name, ...cellsOf(figures)].join(' | ')} |`);
    }
  }
}

if (!values.smoke) {
  const least = Math.min(...ours.map(({ useful }) => useful));
  console.log(`\n${least >= 0.9 ? 'Met' : 'Missed'}: the aim of 90% of capacity`);
  check(`useful throughput of at least 70% of capacity (${round(least * 100)}%)`, least >= 0.7);
  check(
    'every probe answered within a second',
    ours.every(({ probes, probesAnswered }) => probesAnswered === probes),
  );
  check(
    'normal service within two seconds',
    ours.every(({ recovery }) => recovery !== null && recovery <= 2000),
  );
}
