// Loads one server, in a process of its own so that it can be pinned.
import { setTimeout as sleep } from 'node:timers/promises';
import { answerParent } from '../support/answering.js';
import { percentile, seeded } from '../support/experiment.js';
import { Clients, type Outcome } from './clients.js';
import { CAPACITY } from './workloads.js';

export interface Trial {
  readonly url: string;
  /** How many times its capacity the server is offered. */
  readonly factor: number;
  readonly seconds: Readonly<Record<'before' | 'overload' | 'after', number>>;
}

export interface Figures {
  /** The answers that clients got in time during the overload, as a share of the capacity. */
  readonly useful: number;
  readonly medianLatency: number;
  readonly probes: number;
  readonly probesAnswered: number;
  readonly slowestProbe: number;
  /** From the end of the overload to the last request that failed or was slow. `null` if that never ended. */
  readonly recovery: number | null;
}

const NORMAL_LOAD = 0.5;
const NORMAL_MS = 250;
const PROBE_EVERY_MS = 200;

const isGood = ({ status }: Outcome): boolean => status === 200;

/** Sends at random moments, whatever has become of earlier requests. */
async function send(clients: Clients, perSecond: number, from: number, to: number): Promise<Outcome[]> {
  const random = seeded(1);
  const calls: Promise<Outcome>[] = [];
  for (let due = from; due < to; due += (-Math.log(1 - random()) * 1000) / perSecond) {
    if (due > performance.now()) await sleep(due - performance.now());
    calls.push(clients.get('/work'));
  }
  return Promise.all(calls);
}

/** Each probe has a new connection, as those of Kubernetes do. */
async function probe(url: string, until: number): Promise<Outcome[]> {
  const calls: Promise<Outcome>[] = [];
  for (; performance.now() < until; await sleep(PROBE_EVERY_MS)) {
    const prober = new Clients(url);
    calls.push(prober.get('/health/live').finally(() => prober.close()));
  }
  return Promise.all(calls);
}

async function run({ url, factor, seconds }: Trial): Promise<Figures> {
  const clients = new Clients(url);
  await send(clients, CAPACITY * NORMAL_LOAD, performance.now(), performance.now() + seconds.before * 1000);
  const start = performance.now();
  const end = start + seconds.overload * 1000;
  const last = end + seconds.after * 1000;
  const [during, after, probes] = await Promise.all([
    send(clients, CAPACITY * factor, start, end),
    send(clients, CAPACITY * NORMAL_LOAD, end, last),
    probe(url, last),
  ]);
  clients.close();

  const useful = during.filter((call) => isGood(call) && call.sentAt + call.took <= end);
  const lastBad = after.findLast((call) => !isGood(call) || call.took > NORMAL_MS)?.sentAt ?? end;
  return {
    useful: useful.length / seconds.overload / CAPACITY,
    medianLatency:
      percentile(
        useful.map(({ took }) => took),
        50,
      ) || 0,
    probes: probes.length,
    probesAnswered: probes.filter(isGood).length,
    slowestProbe: Math.max(...probes.map(({ took }) => took)),
    recovery: last - lastBad < 500 ? null : lastBad - end,
  };
}

answerParent({}, run);
