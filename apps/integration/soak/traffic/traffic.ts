import { setTimeout as delay } from 'node:timers/promises';
import type { Call, Exchange, ServiceName } from '../evidence.js';
import type { Random } from '../random.js';
import type { Stage } from '../stage/stage.js';
import { Calls, EVERY_KIND, settingCall } from './calls.js';
import { Client, type Manner, type Result } from './client.js';

const WORKERS = 12;
const CROWD = 200;
const LONGEST_PAUSE_MS = 40;

interface Ended extends Result {
  readonly worker: number;
  readonly begunAt: number;
  readonly during: string;
  readonly epoch: number;
}

/** Workers that each send one request after another, and ways to wait for what becomes of those. */
export class Traffic {
  manner: Manner = 'polite';
  during = '';
  readonly #stage: Stage;
  readonly #random: Random;
  readonly #calls: Calls;
  /** Those of the workers, one pair that changes settings, and those of the crowd. */
  readonly #clients: Record<ServiceName, Client>[];
  readonly #tokens = new Map<string, Promise<string>>();
  readonly #ended: Ended[] = [];
  readonly #watchers = new Set<(ended: Ended) => void>();
  #workers: Promise<void>[] = [];
  #isRunning = false;

  constructor(stage: Stage, random: Random, timeoutMs: number) {
    this.#stage = stage;
    this.#random = random;
    this.#calls = new Calls(random);
    this.#clients = Array.from({ length: WORKERS + 1 + CROWD }, () => ({
      employee: new Client(stage.employee, random, timeoutMs),
      department: new Client(stage.department, random, timeoutMs),
    }));
  }

  resume(): void {
    this.#isRunning = true;
    this.#workers = Array.from({ length: WORKERS }, async (_, worker) => {
      while (this.#isRunning) {
        // Some stay polite, to be hurt by the others if that can be.
        await this.#ask(worker, this.#calls.next(), worker % 3 === 0 ? 'polite' : this.manner);
        await delay(this.#random.below(LONGEST_PAUSE_MS));
      }
    });
  }

  async pause(): Promise<void> {
    this.#isRunning = false;
    await Promise.all(this.#workers);
    for (const client of this.#clients.flatMap(Object.values)) client.hangUp();
  }

  /** Has a crowd of further clients ask without a pause, until `work` is done. */
  async crowd(work: () => Promise<unknown>): Promise<void> {
    let isCrowded = true;
    const members = Array.from({ length: CROWD }, async (_, member) => {
      while (isCrowded && this.#isRunning) await this.#ask(WORKERS + 1 + member, this.#calls.next(), 'polite');
    });
    await work();
    isCrowded = false;
    await Promise.all(members);
  }

  /** Until so many requests that `counts` have ended. */
  seeing(count: number, counts: (result: Result) => boolean): Promise<void> {
    let seen = 0;
    return this.#until((ended) => counts(ended) && ++seen >= count);
  }

  async changeSetting(service: ServiceName, key: string, value: number): Promise<void> {
    for (let attempt = 0; attempt < 5; attempt++) {
      if ((await this.#ask(WORKERS, settingCall(service, key, value), 'polite')).outcome === 'served') return;
    }
    throw new Error(`The ${service} service does not take a change of ${key}.`);
  }

  requests(count: number): Promise<void> {
    return this.seeing(count, () => true);
  }

  /** Until each worker has begun and ended so many requests. */
  turns(count: number): Promise<void> {
    const turns = Array<number>(WORKERS).fill(0);
    return this.#until(({ worker }) => {
      if (worker < WORKERS) turns[worker] = (turns[worker] ?? 0) + 1;
      return Math.min(...turns) >= count;
    });
  }

  /** Until a request gets less than its full answer. */
  suffering(): Promise<void> {
    return this.#until(({ outcome }) => outcome !== 'served');
  }

  /** Until requests of every kind get their full answers, in an unbroken run. Gives how soon that run began. */
  async recovery(): Promise<number> {
    const start = performance.now();
    let [run, brokenAt] = [0, start];
    await this.#until(({ outcome }) => {
      if (outcome !== 'served') [run, brokenAt] = [0, performance.now()];
      return outcome === 'served' && ++run >= EVERY_KIND;
    });
    // A request that is stuck on a dead connection must not be left out.
    await this.turns(1);
    return brokenAt - start;
  }

  exchanges(): Exchange[] {
    const { epoch, crashed } = this.#stage.employee;
    return this.#ended.map((ended) => ({ ...ended, isLogged: ended.epoch === epoch && !crashed.aborted }));
  }

  /** Shows `isDone` the requests that begin from now on, as they end. */
  #until(isDone: (ended: Ended) => boolean): Promise<void> {
    const start = performance.now();
    return new Promise((resolve) => {
      const watcher = (ended: Ended): void => {
        if (ended.begunAt < start || !isDone(ended)) return;
        this.#watchers.delete(watcher);
        resolve();
      };
      this.#watchers.add(watcher);
    });
  }

  async #ask(worker: number, call: Call, manner: Manner): Promise<Result> {
    const circumstances = {
      worker,
      begunAt: performance.now(),
      during: this.during,
      epoch: this.#stage.employee.epoch,
    };
    const token = call.caller && (await this.#tokenOf(call.caller));
    const clients = this.#clients[worker] as Record<ServiceName, Client>;
    const ended = { ...(await clients[call.service].ask(call, token, manner)), ...circumstances };
    if (ended.createdId && call.write) this.#calls.noteAdded({ id: ended.createdId, ...call.write.values });
    this.#ended.push(ended);
    for (const watcher of this.#watchers) watcher(ended);
    return ended;
  }

  #tokenOf(caller: string): Promise<string> {
    const claims = { upn: caller, groups: caller.startsWith('admin') ? ['admin'] : [] };
    const token = this.#tokens.get(caller) ?? this.#stage.issuer.sign(claims, { expiresIn: '12h' });
    this.#tokens.set(caller, token);
    return token;
  }
}
