import { describe, vi } from 'vitest';

vi.mock('./kafka-driver.js', async () => ({ driverFor: (await import('./native-clients.js')).confluentClient }));

describe("with Confluent's client", async () => {
  await import('./kafka.full.test.js');
});
