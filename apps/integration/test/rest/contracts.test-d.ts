import { contract, Logger, type Principal, token, validationResponse } from '@tenon/core';
import { type Lazy, lazy, optional } from '@tenon/inject';
import { implement, respond } from '@tenon/rest';
import { isDeclaredError } from '@tenon/rest-client';
import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';

const Errors = z.object({ errors: z.array(z.string()) });
const Invalid = validationResponse(422, Errors, (violations) => ({ errors: violations.map(({ detail }) => detail) }));
const Users = contract(
  'users',
  '/users',
  {
    add: { method: 'POST', body: z.string(), response: z.int(), responses: { 409: { body: z.boolean() } } },
    count: { method: 'GET', response: z.int() },
  },
  { validationResponse: Invalid, roles: ['admin'] },
);

it('RST-134 types the answer to invalid input, for the server and the client', () => {
  // @ts-expect-error The body does not fit the schema.
  validationResponse(422, Errors, (violations) => ({ errors: violations }));
  implement(Users, { add: () => respond(422, { errors: [] }), count: () => 1 });

  const error: unknown = undefined;
  if (isDeclaredError(error, Users.endpoints.add, 422)) expectTypeOf(error.body).toEqualTypeOf<{ errors: string[] }>();
  if (isDeclaredError(error, Users.endpoints.add, 409)) expectTypeOf(error.body).toEqualTypeOf<boolean>();
  // @ts-expect-error It has no input.
  isDeclaredError(error, Users.endpoints.count, 422);
});

it('RST-136 types the dependencies of handlers', () => {
  class Shelf {
    size = 1;
  }
  const Limit = token<number>('Limit');
  const dependencies = { shelf: Shelf, log: Logger, limit: optional(Limit), later: lazy(() => Shelf) };
  implement(Users, dependencies, {
    add({ principal }, { shelf, log, limit, later }) {
      expectTypeOf([principal, shelf, log, limit, later] as const).toEqualTypeOf<
        readonly [Principal, Shelf, Logger, number | undefined, Lazy<Shelf>]
      >();
      return 1;
    },
    count: () => 1,
  });
  // @ts-expect-error The result is wrong.
  implement(Users, { shelf: Shelf }, { add: (_, { shelf }) => shelf, count: () => 1 });
});
