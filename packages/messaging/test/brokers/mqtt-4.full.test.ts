import { describe, vi } from 'vitest';

vi.mock('mqtt', () => import('mqtt-4'));

describe('MQTT-11 with mqtt 4, on Mosquitto', async () => {
  await import('./mqtt.full.test.js');
});
