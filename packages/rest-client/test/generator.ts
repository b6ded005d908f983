import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runNode } from 'test-support/programs';
import { compile } from 'test-support/typescript';
import { expect } from 'vitest';

export const tenonClient = (cwd: string, ...args: string[]) =>
  runNode([join(import.meta.dirname, '../bin/tenon-client.js'), ...args], { cwd });

/** Runs the command, compiles its output strictly, together with `usage`, and loads it. */
export async function generated(
  folder: string,
  name: string,
  source: string | object,
  usage = '',
  flags: string[] = [],
) {
  if (typeof source !== 'string') writeFileSync(join(folder, `${name}.json`), JSON.stringify(source));
  const input = typeof source === 'string' ? source : `${name}.json`;
  const { code, stderr } = await tenonClient(folder, input, '--out', `${name}.ts`, '--name', name, ...flags);
  expect(code, stderr).toBe(0);
  writeFileSync(join(folder, `${name}-usage.ts`), usage);
  const files = [`${name}.ts`, `${name}-usage.ts`].map((file) => join(folder, file));
  expect(compile(files, { noUnusedLocals: true, exactOptionalPropertyTypes: true })).toBe('');
  return { exports: await import(pathToFileURL(join(folder, `${name}.js`)).href), report: stderr };
}

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** Each reason that the command lists, with its places, on one line. */
const notesIn = (report: string) => report.split('\n\n').map((entry) => entry.replace(/\s+/g, ' '));

export function expectNotes(report: string, notes: RegExp[]) {
  for (const note of notes) expect(notesIn(report)).toContainEqual(expect.stringMatching(note));
}
