// Builds one thing at one size, and tells what that cost, and then what one use of it costs.
import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { answerParent, cpuMicroseconds } from '../support/answering.js';
import { SUBJECTS } from './growth-subjects.js';

export interface Growth {
  readonly buildMicroseconds: number;
  readonly heapBytes: number;
  readonly useMicroseconds: number;
}

const [, , name = '', size, seconds] = process.argv;
const subject = SUBJECTS[name];
assert(subject && gc, `Name one of ${Object.keys(SUBJECTS).join(', ')}, and run with --expose-gc.`);

async function heapBytes(): Promise<number> {
  // V8 lets go of some things only after several collections, and what it freed later would pass for a saving.
  for (let left = 10; left > 0; left--) {
    await nextTurn();
    gc?.();
  }
  return process.memoryUsage().heapUsed;
}

// Code that is loaded or compiled once is no cost of size.
const warmUp = await subject.build(subject.size);
await warmUp.use();

const heapBefore = await heapBytes();
const began = cpuMicroseconds();
const built = await subject.build(Number(size));
const buildMicroseconds = cpuMicroseconds() - began;
const grown = (await heapBytes()) - heapBefore;
// Kept until now, since freeing it would be taken off what the other needs.
await warmUp.use();

async function microsecondsPerUse(): Promise<number> {
  const [end, before] = [performance.now() + Number(seconds) * 1000, cpuMicroseconds()];
  let uses = 0;
  do {
    for (let left = 100; left > 0; left--, uses++) await built.use();
  } while (performance.now() < end);
  return (cpuMicroseconds() - before) / uses;
}

await microsecondsPerUse();
answerParent(
  { buildMicroseconds, heapBytes: grown, useMicroseconds: await microsecondsPerUse() } satisfies Growth,
  () => {},
);
