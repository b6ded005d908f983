import { Cached, CacheInvalidate } from '@tenon/cache';
import { InterceptorPriorities, interceptor } from '@tenon/core';
import { Transactional } from '@tenon/data';
import { Retry } from '@tenon/fault-tolerance';
import { ActivateRequestContext } from '@tenon/inject';
import { RolesAllowed } from '@tenon/jwt';
import { Timed } from '@tenon/metrics';
import { Traced } from '@tenon/tracing';
import { expect, it } from 'vitest';

it('CORE-140 names the priorities of the built-in interceptors', () => {
  const interceptors = {
    requestScope: ActivateRequestContext(),
    access: RolesAllowed('admin'),
    tracing: Traced(),
    metrics: Timed(),
    cache: Cached({ cache: 'books' }),
    faultTolerance: Retry(),
    transaction: Transactional(),
    cacheInvalidation: CacheInvalidate({ cache: 'books', all: true }),
    user: interceptor({ name: 'Own', around: (call) => call.proceed() }),
  };
  const priorities = Object.entries(interceptors).map(([name, { definition }]) => [name, definition.priority]);

  expect(priorities).toEqual(Object.entries(InterceptorPriorities));
  // Programs that place their interceptors by number depend on these.
  expect(Object.values(InterceptorPriorities)).toEqual([100, 1000, 2000, 3000, 3500, 4000, 4500, 4600, 5000]);
});
