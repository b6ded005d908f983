import { writeFileSync } from 'node:fs';
import { loadDocument } from '@tenon/openapi';
import { logger } from '../../support/loopback.js';
import { type Case, nest } from '../case.js';

function load(file: string, text: string) {
  writeFileSync(file, text);
  return loadDocument([], { file, logger });
}

export const CASES: Record<string, Case> = {
  'Depth of a static document': {
    offer: (depth) => load('openapi.json', nest(depth, '{"x-a":', '1', '}')),
    refusal: /nested more than/,
    far: 1_000_000,
  },
  'Uses of a YAML anchor in a static document': {
    // The anchor itself is one.
    offer: (count) => load('openapi.yaml', `x-a: [&a v${', *a'.repeat(count - 1)}]`),
    refusal: /alias count/,
    far: 30_000,
  },
};
