import { contract } from '@tenon/core';
import { implement } from '@tenon/rest';
import { Storage, storeOf } from '@tenon/store';

/** The root of the store: all that it reaches is the data. */
@Storage()
export class Tally {
  visits = 0;
}

const TallyStore = storeOf(Tally);
const Visits = contract('visits', '/visits', { add: { method: 'POST' } });

export const visitsResource = implement(
  Visits,
  { store: TallyStore },
  {
    async add(_, { store }) {
      const visits = ++store.root.visits;
      await store.store(store.root);
      return { visits };
    },
  },
);
