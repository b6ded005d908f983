import { describe, vi } from 'vitest';

vi.mock('mqtt', () => import('mqtt-5.10'));

describe('MQTT-11 with mqtt 5.10, on Mosquitto', async () => {
  await import('./mqtt.full.test.js');
});
