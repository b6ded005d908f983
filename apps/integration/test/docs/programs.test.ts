import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from 'test-support/folders';
import { compile } from 'test-support/typescript';
import { expect, it } from 'vitest';

const scratch = scratchFolder();

function check(name: string, code: string) {
  const file = join(scratch, `${name}.ts`);
  writeFileSync(file, `import type { AppEvents } from '@tenon/core';\n${code}`);
  return compile([file]);
}

it("does not lend one page's `declare module` to the samples of the next", () => {
  const use = "export type Payload = AppEvents['order.placed'];";
  const declaration = "declare module '@tenon/core' { interface AppEvents { 'order.placed': { id: number } } }";

  expect(check('declares', `${declaration}\n${use}`)).toBe('');
  expect(check('borrows', use)).toContain("Property 'order.placed' does not exist");
});
