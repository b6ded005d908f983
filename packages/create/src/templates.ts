import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Slots } from './offers.js';

const TEMPLATES = join(import.meta.dirname, '../templates');
const SLOT = /^( *)(?:\/\/|#|<!--) slot: (\w+)(?: -->)?\n/gm;
/** In these, each package's lines are a paragraph. */
const SPACED = ['properties', 'configMap'];

/** The files of one template by their path, with their slots filled. A leading `_` stands for the dot that npm would not pack. */
export function* templateFiles(template: string, fillers: readonly Slots[], below = ''): Generator<[string, string]> {
  const folder = join(TEMPLATES, template, below);
  if (!existsSync(folder)) return;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) yield* templateFiles(template, fillers, `${below}${entry.name}/`);
    else yield [below + entry.name.replace(/^_/, '.'), fill(readFileSync(join(folder, entry.name), 'utf8'), fillers)];
  }
}

function fill(text: string, fillers: readonly Slots[]): string {
  // A checkout on Windows may have changed the line ends.
  return text.replaceAll('\r\n', '\n').replace(SLOT, (_line, indent: string, slot: keyof Slots) =>
    fillers
      .flatMap(({ [slot]: lines }) => (lines && SPACED.includes(slot) ? ['', ...lines] : (lines ?? [])))
      .map((line) => `${indent}${line}\n`)
      .join(''),
  );
}
