import type { Evidence } from '../evidence.js';
import type { Verdict } from './verdict.js';

export function checkRecovery({ recoveries, crashes, cutShort }: Evidence): Verdict {
  const [slowest] = recoveries.toSorted((a, b) => b.ms - a.ms);
  const problems = [...new Set([...crashes, ...(cutShort === undefined ? [] : [cutShort])])];
  return {
    claim: 'Recovery with no restart',
    figures: slowest
      ? `${recoveries.length} recoveries, the slowest in ${slowest.ms.toFixed(0)} ms, from "${slowest.fault}"; ${crashes.length} crashes`
      : 'none',
    problems: slowest ? problems : [...problems, 'No fault was run to its end.'],
  };
}
