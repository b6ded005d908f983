// A module of its own, so that a test file can put kafka-confluent-driver.ts in its place.
import { createRequire } from 'node:module';
import { requireProgram } from 'test-support/installed';
import type { TestContext } from 'vitest';

export const driverFor = (_test: TestContext): object => createRequire(import.meta.url)('kafkajs');

/** The program that runs the mock cluster. */
export const mockFor = (test: TestContext) => requireProgram(test, 'kcat', 'kcat');
