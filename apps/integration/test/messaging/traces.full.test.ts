import { describe } from 'vitest';
import { sharedActiveMq } from '../../../../packages/messaging/test/brokers/activemq.js';
import { onActiveMq, onKafka } from '../../../../packages/messaging/test/brokers/harnesses.js';
import { traceSuite } from './trace-suite.js';

describe('JMS on ActiveMQ', () => traceSuite(onActiveMq(sharedActiveMq())));
describe("Kafka, on librdkafka's mock cluster", () => traceSuite(onKafka));
