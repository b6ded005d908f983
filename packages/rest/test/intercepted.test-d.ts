import { type Interceptor, intercept, type Principal, token } from '@tenon/core';
import { contract, implement } from '@tenon/rest';
import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';

/** As `Transactional()` and `Retry()` are. */
declare const ForAsync: Interceptor<(...args: never[]) => PromiseLike<unknown>>;

const Book = z.object({ title: z.string() });
const Books = contract('books', '/books', { add: { method: 'POST', roles: ['admin'], body: Book, response: Book } });

it('RST-141 types a handler inside intercept() as it does one outside', () => {
  implement(Books, {
    add: intercept(async ({ body, principal }) => {
      expectTypeOf([body, principal] as const).toEqualTypeOf<readonly [{ title: string }, Principal]>();
      return body;
    }, ForAsync),
  });

  const dependencies = { days: token<number>('Days') };
  implement(Books, dependencies, {
    add: intercept(async ({ body }, { days }) => {
      expectTypeOf([body, days] as const).toEqualTypeOf<readonly [{ title: string }, number]>();
      return body;
    }, ForAsync),
  });

  // @ts-expect-error The result does not fit the response.
  implement(Books, dependencies, { add: intercept(async (_input, { days }) => ({ title: days }), ForAsync) });
  // @ts-expect-error The handler is not async.
  implement(Books, { add: intercept(({ body }) => body, ForAsync) });
});
