import { createGuard } from '@tenon/fault-tolerance';
import { type Case, deferred, flood } from '../case.js';

export const CASES: Record<string, Case> = {
  'Calls at once': {
    offer(count) {
      const guard = createGuard({ bulkhead: {} });
      const { promise, resolve } = deferred();
      return flood(count + 10, () => guard.run(() => promise), resolve);
    },
    refusal: /bulkhead is full/,
    far: 200_000,
  },
  'Calls in a window': {
    offer(count) {
      // A window that no run outlasts.
      const guard = createGuard({ rateLimit: { window: '1h' } });
      return flood(count, () => guard.run(async () => {}));
    },
    refusal: /rate limit/i,
    far: 200_000,
  },
};
