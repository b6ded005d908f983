import { setImmediate } from 'node:timers/promises';
import { StartupError, TenonError } from '@tenon/core';
import fc from 'fast-check';
import { beginStep } from '../support/watched-steps.js';
import type { Grammar } from './grammar.js';
import { inputsOf, type Pump, pumped, pumpsOf } from './inputs.js';
import { requireOwnPrototypes, requireSharedPrototypesKept } from './prototypes.js';

type Parse = (input: string) => unknown;

export interface Target {
  readonly grammar: Grammar;
  /** Sets up what the parser needs. Bytes travel as Latin-1 text. */
  open(): Parse | Promise<Parse>;
  /** Every input has a meaning, so no error is expected. */
  readonly neverRefuses?: true;
  /** The fraction of the usual number of inputs, for a parser that is slow to reach. */
  readonly share?: number;
  /** The length of a generated huge input, for a parser whose library needs hundreds of bytes for each character. */
  readonly longest?: number;
  /** Inputs that once showed a fault. Every run tries them. */
  readonly kept?: readonly (string | Pump)[];
}

export interface Plan {
  readonly seed: number;
  /** Multiplies the number of inputs. Above 1, CPU times are compared too. */
  readonly length: number;
}

export interface Tally {
  readonly name: string;
  values: number;
  errors: number;
  pumps: number;
  /** Each kind of fault, with the shortest input that showed it. */
  readonly faults: { readonly fault: string; readonly input: string }[];
}

const INPUTS = 200;
const PUMPS = 2;
const TIMED_PUMPS = 4;
/** Just within a request's body. Work that grows with its square would not end. */
const HUGE = 1_000_000;
const TIMED = 2 ** 15;

/** A report of start-up problems takes in any error, so the engine's own words give a crash away. */
const CRASH =
  /Cannot (read|set|convert|use 'in'|destructure)|is not (a function|iterable)|call stack|Invalid \w+ length/;

function isOurs(error: unknown): boolean {
  if (!(error instanceof TenonError) || CRASH.test(error.message)) return false;
  return !(error instanceof StartupError) || error.problems.every(({ code }) => code !== 'TENON_START_FAILED');
}

export async function fuzz(name: string, target: Target, { seed, length }: Plan): Promise<Tally> {
  const { grammar, share = 1, longest = HUGE, kept = [] } = target;
  const tally: Tally = { name, values: 0, errors: 0, pumps: 0, faults: [] };
  const faults = new Map<string, Tally['faults'][number]>();
  beginStep(`the opening of ${name}`);
  const parse = await target.open();

  function note(fault: string, input: string) {
    const kind = `${fault.slice(0, 20)} ${fault
      .match(/^ +at .*/gm)
      ?.join()
      .slice(0, 150)} ${CRASH.exec(fault)?.[0]}`;
    if (input.length < (faults.get(kind)?.input.length ?? Infinity)) faults.set(kind, { fault, input });
  }

  /** Gives the CPU time in milliseconds. */
  async function attempt(source: string | Pump, size = HUGE): Promise<number> {
    const isPump = typeof source !== 'string';
    const [input, shown] = [isPump ? pumped(source, size) : source, JSON.stringify(source)];
    beginStep(`${name}, seed ${seed}: ${shown}`);
    const began = process.cpuUsage();
    const [outcome] = await Promise.allSettled([(async () => parse(input))()]);
    const { user } = process.cpuUsage(began);
    // What the parser has put off must fail under this input, and not go unseen.
    await setImmediate();
    if (!isPump) tally[outcome.status === 'fulfilled' ? 'values' : 'errors']++;
    try {
      requireSharedPrototypesKept();
      if (outcome.status === 'fulfilled') requireOwnPrototypes(outcome.value);
      else if (!isOurs(outcome.reason)) throw outcome.reason;
    } catch (error) {
      const { stack = String(error), cause } = Object(error);
      note(`${stack.slice(0, 500)}${cause?.stack ? `\nfrom ${cause.stack.slice(0, 400)}` : ''}`, shown);
    }
    return user / 1000;
  }

  /** Four times the length takes a square's work 16 times as long. The collector makes noise, so it must show thrice. */
  async function judgeGrowth(pump: Pump): Promise<boolean> {
    for (let round = 0; round < 3; round++) {
      const short = await attempt(pump, TIMED);
      if (short < 15) return true;
      if ((await attempt(pump, 4 * TIMED)) < 10 * short) return true;
    }
    note('Its time grows faster than its length', JSON.stringify(pump));
    return false;
  }

  function* samples<T>(arbitrary: fc.Arbitrary<T>, count: number, salt: number) {
    for (let round = 0; round < length; round++) {
      yield* fc.sample(arbitrary, { seed: seed + salt + 3 * round, numRuns: Math.ceil(count * share) });
    }
  }

  for (const input of kept) {
    if (length > 1 && typeof input !== 'string') await judgeGrowth(input);
    await attempt(input, typeof input === 'string' ? HUGE : input.length);
  }
  for (const input of samples(inputsOf(grammar), INPUTS, 0)) await attempt(input);
  for (const pump of samples(pumpsOf(grammar), length > 1 ? TIMED_PUMPS : PUMPS, 1)) {
    if (length > 1 && !(await judgeGrowth(pump))) continue;
    if (length === 1 || tally.pumps % (2 * TIMED_PUMPS) === 0) await attempt(pump, longest);
    tally.pumps++;
  }

  if (tally.values === 0) note('No input gave a value, so the grammar does not reach the parser', '');
  if (tally.errors === 0 && !target.neverRefuses) note('No input gave an error', '');
  return { ...tally, faults: [...faults.values()] };
}
