import { createRequire } from 'node:module';
import type { TestContext } from 'vitest';

/** A module of its own, so that a test file can put Confluent's client in its place. */
export const driverFor = (_test: TestContext): object => createRequire(import.meta.url)('kafkajs');
