import { mosquittoFor } from 'test-support/mosquitto';
import { describe } from 'vitest';
import { connectorSuite } from './suite.js';

describe.each([1, 2])('MQTT on Mosquitto, at QoS %i', (qos) => {
  connectorSuite({
    async broker(test) {
      const { attributes, start, stop } = await mosquittoFor(test);
      const outgoing = (topic: string) => ({ ...attributes, topic, qos, 'reconnect-interval-seconds': 0.05 });
      const incoming = (topic: string) => ({ ...outgoing(topic), 'client-id': topic, 'auto-clean-session': false });
      return { incoming, outgoing, start, stop };
    },
    inflightAttribute: 'max-inflight-queue',
    restarts: true,
    isReal: true,
  });
});
