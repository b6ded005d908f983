import { createRedisState } from '@tenon/fault-tolerance/redis';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { startProgram } from 'test-support/programs';
import { expect, onTestFinished, type TestContext, vi } from 'vitest';

// So that a busy machine does not pass for a slow Redis.
export const PATIENT = '50s';

export const fakeLogger = () => ({ debug() {}, info: vi.fn(), warn: vi.fn(), error: vi.fn() });

export async function startRedis(test: TestContext, more: string[] = [], knownPort?: number) {
  const path = requireProgram(test, 'redis-server', 'redis-server');
  const port = knownPort ?? (await freePortPair());
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--dir', temporaryFolder(), '--save', '', ...more];
  const server = startProgram(path, args);
  await expect.poll(server.output).toContain('Ready to accept');
  return { ...server, port, url: `redis://127.0.0.1:${port}` };
}

export async function connect(url: string, options = {}) {
  const logger = fakeLogger();
  const shared = await createRedisState({ url, timeout: PATIENT, logger, ...options });
  onTestFinished(() => shared.close());
  return { shared, logger };
}
