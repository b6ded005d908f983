import { contract } from '@tenon/core';
import { implement } from '@tenon/rest';
import { restClient } from '@tenon/rest-client';
import { Greetings } from './greetings.js';

/** Its address is the key `greetings/mp-rest/url`, which for now leads back to this service. */
const GreetingClient = restClient(Greetings);

const Relay = contract('relay', '/relay', { greet: { method: 'GET' } });

export const relayResource = implement(
  Relay,
  { greetings: GreetingClient },
  {
    greet: (_, { greetings }) => greetings.greet({ params: { name: 'relay' } }),
  },
);
