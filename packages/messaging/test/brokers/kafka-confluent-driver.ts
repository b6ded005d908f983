// Stands in for kafka-driver.ts in the tests of Confluent's client.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { requireProgram } from 'test-support/installed';
import type { TestContext } from 'vitest';
import { nativeClients } from './native-clients.js';

export const driverFor = (test: TestContext): object =>
  createRequire(import.meta.url)(join(nativeClients(test), 'node_modules/@confluentinc/kafka-javascript'));

/** Builds kafka-mock.cc once. Unlike the mock in kcat, it can be told to refuse, and has the newer group protocol. */
export function mockFor(test: TestContext) {
  const folder = nativeClients(test);
  const source = join(import.meta.dirname, 'kafka-mock.cc');
  const program = join(folder, `mock-${createHash('sha256').update(readFileSync(source)).digest('hex')}`);
  if (existsSync(program)) return program;
  const libraries = [
    `-I${folder}/conda/include`,
    `-L${folder}/conda/lib`,
    `-Wl,-rpath,${folder}/conda/lib`,
    '-lrdkafka',
  ];
  // Another test file may be building it too.
  execFileSync(requireProgram(test, 'g++', 'g++'), [source, '-o', `${program}.${process.pid}`, ...libraries]);
  renameSync(`${program}.${process.pid}`, program);
  return program;
}
