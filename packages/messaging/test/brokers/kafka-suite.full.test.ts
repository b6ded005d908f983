import { describe, vi } from 'vitest';
import { onKafka } from './harnesses.js';
import { connectorSuite } from './suite.js';

vi.setConfig({ maxConcurrency: 8 });

describe.concurrent("Kafka, on librdkafka's mock cluster", () => {
  connectorSuite(onKafka);
});
