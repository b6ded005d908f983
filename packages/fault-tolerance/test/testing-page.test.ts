import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8').replaceAll('\r\n', '\n');

it('shows the test with fake timers as the suite runs it', () => {
  expect(read('../docs/testing.md')).toContain(`\n${read('fake-timers.test.ts')}\`\`\``);
});
