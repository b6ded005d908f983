// The clients that .ci/install-broker-clients builds. Those in the workspace lack their binaries.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { requireInstalled, toolCache } from 'test-support/installed';
import type { TestContext } from 'vitest';

/** The folder with `node_modules`, and with the libraries in `conda`. */
export function nativeClients(test: TestContext) {
  const folder = join(toolCache, 'broker-clients', process.versions.modules);
  const advice = 'Build the clients of Kafka and Pulsar: .ci/install-broker-clients';
  return requireInstalled(test, existsSync(join(folder, 'installed')) && folder, advice);
}
