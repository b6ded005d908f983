import { parseTemplate } from '@tenon/core/support';
import type { Case } from '../case.js';

export const CASES: Record<string, Case> = {
  'A path template': {
    offer: (length) => parseTemplate('/'.padEnd(length, 'a')),
    refusal: /more than/,
    far: 100_000_000,
  },
};
