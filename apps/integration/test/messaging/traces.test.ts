import { describe } from 'vitest';
import { onFakePulsar, onToyBroker } from '../../../../packages/messaging/test/brokers/harnesses.js';
import { traceSuite } from './trace-suite.js';

describe("a connector of the application's own", () => traceSuite(onToyBroker));
describe('Pulsar, on a fake of its client', () => traceSuite(onFakePulsar));
