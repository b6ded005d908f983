import { expect, it } from 'vitest';
import { EXPECTED_REPORT } from './decorated-project.js';
import { report } from './fixtures/decorated/report.js';

it('CORE-75 every decorator works under the Vitest that runs this test', async () => {
  expect(await report()).toEqual(EXPECTED_REPORT);
});
