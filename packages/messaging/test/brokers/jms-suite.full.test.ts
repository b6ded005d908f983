import { describe } from 'vitest';
import { sharedActiveMq } from './activemq.js';
import { onActiveMq } from './harnesses.js';
import { connectorSuite } from './suite.js';

describe('JMS on ActiveMQ', () => {
  connectorSuite(onActiveMq(sharedActiveMq()));
});
