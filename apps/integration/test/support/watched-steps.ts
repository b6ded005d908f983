// The side of a program that `watch` runs.
import { writeSync } from 'node:fs';

// Written at once, since the step may never give the event loop another turn.
const send = (message: object) => void writeSync(3, `${JSON.stringify(message)}\n`);

export const beginStep = (step: string) => send({ step });
export const report = (result: unknown) => send({ result });

/** The exit code stays 1 if the event loop runs dry while `work` is pending. */
export async function runWatched<Argument>(work: (argument: Argument) => Promise<void>) {
  process.exitCode = 1;
  await work(JSON.parse(process.argv[2]!));
  process.exit(0);
}
