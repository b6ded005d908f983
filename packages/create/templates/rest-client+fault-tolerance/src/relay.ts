import { contract } from '@tenon/core';
import { HttpPolicy } from '@tenon/fault-tolerance';
import { implement } from '@tenon/rest';
import { restClient } from '@tenon/rest-client';
import { Greetings } from './greetings.js';

/**
 * Its address is the key `greetings/mp-rest/url`, which for now leads back to this service. `HttpPolicy` adds a timeout,
 * safe retries and a circuit breaker, which keys such as `greetings/greet/Timeout/value` tune.
 */
const GreetingClient = restClient(Greetings, { interceptors: { greet: [HttpPolicy()] } });

const Relay = contract('relay', '/relay', { greet: { method: 'GET' } });

export const relayResource = implement(
  Relay,
  { greetings: GreetingClient },
  {
    greet: (_, { greetings }) => greetings.greet({ params: { name: 'relay' } }),
  },
);
