import { contract } from '@tenon/core';
import { channelEmitter, consumer } from '@tenon/messaging';
import { implement } from '@tenon/rest';

const EventSender = channelEmitter<string>('events');
const Events = contract('events', '/events', { send: { method: 'POST', path: '/{name}', status: 204 } });

/** Both ends of the channel are in this process. Keys under `mp.messaging` connect a channel to a broker instead. */
export const endpoints = [EventSender, consumer('events', (name: string) => console.log('Received', { name }))];

export const eventsResource = implement(
  Events,
  { events: EventSender },
  {
    // The promise resolves once the consumer has handled the message.
    send: ({ params }, { events }) => events.send(params.name),
  },
);
