import { describe, vi } from 'vitest';

vi.mock('./kafka-driver.js', () => import('./kafka-confluent-driver.js'));

describe("with Confluent's client", async () => {
  await import('./kafka.full.test.js');
});
