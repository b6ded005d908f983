import { contract, type SchemaInput, type SchemaSent } from '@tenon/core';
import { GET, implement, Path, respond } from '@tenon/rest';
import { createClient } from '@tenon/rest-client';
import * as v from 'valibot';
import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';

const dates = { decode: (ms: number) => new Date(ms), encode: (date: Date) => date.getTime() };
const Instant = z.codec(z.int(), z.date(), dates);
const Length = z.string().transform((text) => text.length);
const Loan = z.object({
  due: Instant,
  earlier: z.array(Instant.nullable()).optional(),
  size: z.int().default(1),
  name: Length,
});
const Loans = contract('loans', '/loans/{at}', {
  renew: {
    method: 'POST',
    params: z.object({ at: Instant }),
    query: Loan,
    body: Loan,
    response: Loan,
    responses: { 409: { body: Instant } },
  },
  watch: { method: 'GET', headers: z.object({ since: Instant }), response: Instant, produces: ['text/event-stream'] },
});
const due = new Date();

it('CORE-61 is the input of a schema without a codec', () => {
  const Tree = z.object({
    name: Length,
    get kids() {
      return z.array(Tree);
    },
  });
  const Piped = v.pipe(v.string(), v.transform(Number));
  expectTypeOf<SchemaSent<typeof Length>>().toEqualTypeOf<string>();
  expectTypeOf<SchemaSent<typeof Tree>>().toEqualTypeOf<SchemaInput<typeof Tree>>();
  expectTypeOf<SchemaSent<typeof Piped>>().toEqualTypeOf<string>();
});

it('CORE-61 takes either side of each codec, and only the input of all else', () => {
  const Tree = z.object({
    at: Instant,
    get kids() {
      return z.array(Tree);
    },
  });
  const Small = mini.object({ at: mini.codec(mini.int(), mini.date(), dates) });
  const Mixed = z.union([z.record(z.string(), Instant), z.tuple([Instant])]);
  expectTypeOf<SchemaSent<typeof Instant>>().toEqualTypeOf<number | Date>();
  expectTypeOf({ at: due, kids: [{ at: 1, kids: [] }] }).toExtend<SchemaSent<typeof Tree>>();
  expectTypeOf({ at: due }).toExtend<SchemaSent<typeof Small>>();
  expectTypeOf<[Date] | { a: Date; b: number }>().toExtend<SchemaSent<typeof Mixed>>();
  expectTypeOf({ due, earlier: [due, 1, null], name: 'a' }).toExtend<SchemaSent<typeof Loan>>();
  expectTypeOf({ due, name: 1 }).not.toExtend<SchemaSent<typeof Loan>>();
  expectTypeOf({ due: 'soon', name: 'a' }).not.toExtend<SchemaSent<typeof Loan>>();
  expectTypeOf({ name: 'a' }).not.toExtend<SchemaSent<typeof Loan>>();
});

it('RST-109 RC-90 lets handlers and callers pass either side, and gives them the decoded one', async () => {
  implement(Loans, {
    renew: ({ params, body }) => (body.size > 1 ? respond(409, params.at) : { due: body.due, name: 'a' }),
    async *watch() {
      yield due;
      yield 1;
    },
  });
  @Path('/loans')
  class Resource {
    @GET({ response: Loan })
    find() {
      return { due, name: 'a' };
    }
  }
  expectTypeOf(new Resource().find().due).toEqualTypeOf<Date>();

  const client = createClient(Loans, { baseUrl: '' });
  const loan = await client.renew({ params: { at: due }, query: { due: 1, name: 'a' }, body: { due, name: 'a' } });
  expectTypeOf(loan.due).toEqualTypeOf<Date>();
  client.watch({ params: { at: 1 }, headers: { since: due } });
  // @ts-expect-error neither side
  client.renew({ params: { at: 'soon' }, query: { due, name: 'a' }, body: { due, name: 'a' } });
});
