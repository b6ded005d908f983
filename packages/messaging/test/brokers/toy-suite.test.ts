import { describe } from 'vitest';
import { onToyBroker } from './harnesses.js';
import { connectorSuite } from './suite.js';

describe.concurrent("a connector of the application's own", () => {
  connectorSuite(onToyBroker);
});
