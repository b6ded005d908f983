import { describe } from 'vitest';
import { onFakePulsar } from './harnesses.js';
import { connectorSuite } from './suite.js';

describe('Pulsar, on a fake of its client', () => {
  connectorSuite(onFakePulsar);
});
