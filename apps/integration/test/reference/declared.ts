// Finds the tables of settings in the packages' source, so that nobody keeps a list of them.
import { join } from 'node:path';
import type { SettingsTable } from '@tenon/core/support';
import { filesIn, packageNames, read, root } from '../support/repository.js';
import { POLICIES } from './policy-keys.js';

const CALL = /\b(?:settingsTable|keyTable)\(/g;
const DECLARATION = /^export const (\w+) = (?:settingsTable|keyTable)\(/gm;

async function tablesOf(name: string) {
  const tables = new Map<string, SettingsTable>(name === 'fault-tolerance' ? [['POLICIES', POLICIES]] : []);
  for (const file of filesIn(`packages/${name}/src`, /(?<!settings-table)\.ts$/)) {
    const code = read(file);
    const names = [...code.matchAll(DECLARATION)].map((match) => match[1]!);
    if (names.length !== (code.match(CALL) ?? []).length) {
      throw new Error(`${file} has a table that the docs cannot find. Declare it with "export const".`);
    }
    for (const table of names) {
      if (tables.has(table)) throw new Error(`Two tables of ${name} are named ${table}. Rename one.`);
      tables.set(table, (await import(join(root, file)))[table]);
    }
  }
  return tables;
}

/** By package, and then by the name of the constant. */
export const DECLARED = new Map(
  await Promise.all(packageNames.map(async (name) => [name, await tablesOf(name)] as const)),
);
