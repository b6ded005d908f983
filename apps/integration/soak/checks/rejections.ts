import type { Evidence } from '../evidence.js';
import type { Verdict } from './verdict.js';

/** The probe writes rejections to standard error, where Node also puts its warnings. The demo writes nothing there. */
export function checkRejections({ complaints }: Evidence): Verdict {
  return {
    claim: 'No unhandled rejection',
    figures: `${complaints.length} rejections, exceptions or warnings`,
    problems: complaints,
  };
}
