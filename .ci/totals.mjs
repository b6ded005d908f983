// Prints the totals of vitest's JSON reports. A file that failed outside its tests counts as one failure.
import { readFileSync } from 'node:fs';

const isBroken = (file) => file.status === 'failed' && file.assertionResults.every((test) => test.status !== 'failed');

let [passed, failed, skipped] = [0, 0, 0];
for (const path of process.argv.slice(2)) {
  const report = JSON.parse(readFileSync(path, 'utf8'));
  passed += report.numPassedTests;
  failed += report.numFailedTests + report.testResults.filter(isBroken).length;
  skipped += report.numPendingTests + report.numTodoTests;
}
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
