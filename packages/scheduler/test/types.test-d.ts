import { intercept, token } from '@tenon/core';
import { type JobRun, job, Scheduled, scheduler } from '@tenon/scheduler';
import { expectTypeOf, it } from 'vitest';

it("types a job's argument, takes classes and instances, and refuses what is misspelt", () => {
  class Reports {
    @Scheduled({ every: '1h' })
    send(_run: JobRun) {}

    // @ts-expect-error A job is not given text.
    @Scheduled({ every: '1h' })
    greet(_name: string) {}
  }
  scheduler({
    jobs: [
      Reports,
      new Reports(),
      { name: 'a', every: 5, run: ({ scheduledAt }) => expectTypeOf(scheduledAt).toEqualTypeOf<Date>() },
      { name: 'b', cron: '@daily', run: intercept(async ({ signal }: JobRun) => signal.aborted) },
      // @ts-expect-error The option is timeZone.
      { name: 'c', cron: '@daily', timezone: 'UTC', run() {} },
      // @ts-expect-error It has no name.
      { every: '1s', run() {} },
    ],
  });
});

it('SCH-33 types the dependencies of a function', () => {
  class Prices {
    tea = 3;
  }
  const inject = { days: token<number>('Days'), prices: Prices };
  type Values = { readonly days: number; readonly prices: Prices };
  scheduler({
    jobs: [
      job({ name: 'a', every: 5, inject }, (_run, values) => expectTypeOf(values).toEqualTypeOf<Values>()),
      job(
        { name: 'b', every: 5, inject },
        intercept(async (_run, { days }) => expectTypeOf(days).toBeNumber()),
      ),
      // @ts-expect-error It did not ask for that.
      job({ name: 'c', every: 5, inject }, (_run, { db }) => db),
      // @ts-expect-error Nor for anything.
      job({ name: 'd', every: 5 }, (_run: JobRun, { days }: Values) => days),
    ],
  });
});
