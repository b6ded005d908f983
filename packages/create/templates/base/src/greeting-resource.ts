import { liveProperty, types } from '@tenon/config';
import { implement } from '@tenon/rest';
import { Greetings } from './greetings.js';

const Greeting = liveProperty('greeting', types.string);

export const greetingResource = implement(
  Greetings,
  { greeting: Greeting },
  {
    greet: ({ params }, { greeting }) => ({ message: `${greeting()}, ${params.name}` }),
  },
);
