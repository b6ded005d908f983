import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, onTestFinished } from 'vitest';

/** An empty folder that lasts as long as the running test. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A folder for this test file's programs, from which they find the built packages in a `node_modules`, as users do. */
export function scratchFolder() {
  const generated = join(import.meta.dirname, '../apps/integration/.generated');
  mkdirSync(generated, { recursive: true });
  const folder = mkdtempSync(join(generated, 'run-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}
