import type { Evidence } from '../evidence.js';
import { checkAnswers } from './answers.js';
import { checkCallers } from './callers.js';
import { checkFlatness } from './flatness.js';
import { checkRecovery } from './recovery.js';
import { checkRejections } from './rejections.js';
import { checkSpans } from './spans.js';
import type { Verdict } from './verdict.js';
import { checkDoubles, checkWrites } from './writes.js';

const MOST_SHOWN = 8;

export const judge = (evidence: Evidence): Verdict[] => [
  checkAnswers(evidence),
  checkWrites(evidence),
  checkDoubles(evidence),
  checkRejections(evidence),
  checkFlatness(evidence, 'employee'),
  checkFlatness(evidence, 'department'),
  checkRecovery(evidence),
  checkCallers(evidence),
  checkSpans(evidence),
];

export function report(verdicts: readonly Verdict[]): string {
  const lines = verdicts.flatMap(({ claim, figures, problems }) => [
    `${problems.length === 0 ? 'ok    ' : 'FAILED'}  ${claim}`,
    `        ${figures}`,
    ...problems.slice(0, MOST_SHOWN).map((problem) => `        - ${problem}`),
    ...(problems.length > MOST_SHOWN ? [`        - and ${problems.length - MOST_SHOWN} more`] : []),
  ]);
  return lines.join('\n');
}
