import { contract, SharedState } from '@tenon/core';
import { implement } from '@tenon/rest';
import { z } from 'zod';

const Tickets = contract('tickets', '/tickets', {
  draw: { method: 'POST', response: z.object({ number: z.number() }) },
});

const DAY = 24 * 3_600_000;

/** The numbers begin at 1 again a day after the first. For commands of your own, get `RedisClient` from @tenon/redis. */
export const ticketsResource = implement(
  Tickets,
  { state: SharedState },
  {
    draw: async (_, { state }) => ({ number: (await state.count('tickets', DAY)).value }),
  },
);
