// A user's project outside the checkout, which installs the packed packages.
import { existsSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { tarballOf } from '../support/packed.js';

export type Ranges = Record<string, string>;

/** Tenon's packages as entries of `dependencies`, by the names of their folders. */
export async function packed(names: string[]): Promise<Ranges> {
  const entries = names.map(async (name) => [`@tenon/${name}`, `file:${await tarballOf(name)}`]);
  return Object.fromEntries(await Promise.all(entries));
}

export function writeProject(parent: string, dependencies: Ranges): string {
  const project = mkdtempSync(join(parent, 'project-'));
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module', dependencies }));
  return project;
}

/** The copy of a package that the project gets, or that one of its dependencies does. */
export function copyOf(project: string, name: string, dependent?: string): { folder: string; version: string } {
  const from = dependent ? copyOf(project, dependent).folder : realpathSync(project);
  const places = createRequire(join(from, 'package.json')).resolve.paths(name) ?? [];
  const found = places.map((place) => join(place, name)).find((folder) => existsSync(folder));
  if (!found) throw new Error(`${dependent ?? 'The project'} has no ${name}.`);
  return {
    folder: realpathSync(found),
    version: JSON.parse(readFileSync(join(found, 'package.json'), 'utf8')).version,
  };
}
