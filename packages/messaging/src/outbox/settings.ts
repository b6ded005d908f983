import { parse } from '@tenon/core';
import { keyTable, LONGEST_TIMER_MS } from '@tenon/core/support';
import { whole } from '../connectors/attribute-types.js';
import { refuseValue } from '../errors.js';

function someTime(text: string): number {
  const ms = Math.ceil(parse.duration(text));
  return ms >= 1 && ms <= LONGEST_TIMER_MS ? ms : refuseValue('The value must be from 1 ms to 24 days.');
}

export const OUTBOX = keyTable('tenon.messaging.outbox.', {
  namespace: {
    type: String,
    shownDefault: "The app's `name`, or else `default`",
    about:
      'Separates the outbox rows of apps that share a database. All replicas of an app must use the same namespace.',
  },
  'poll-interval': {
    type: someTime,
    default: '5s',
    about:
      'How often a replica looks for outbox rows that other replicas have left behind, and refreshes the backlog metrics.',
  },
  'batch-size': {
    type: whole(1, 10_000),
    default: 100,
    about: 'How many outbox rows of one channel a replica claims for delivery at a time.',
  },
  lease: {
    type: someTime,
    default: '15s',
    about:
      'How long outbox rows stay reserved for the replica that claimed them. A running replica renews the lease. If it is killed or frozen, another replica takes the rows after this time.',
  },
  'max-attempts': {
    type: whole(1),
    default: 10,
    about:
      'After how many failed deliveries an outbox message is set aside and no longer tried. Failures during an outage of the broker are not counted.',
  },
  'retry-delay': {
    type: someTime,
    default: '1s',
    about: 'The wait after the first failed delivery of an outbox message. The wait doubles with each further failure.',
  },
  'max-retry-delay': {
    type: someTime,
    default: '1m',
    about: 'The longest wait between two attempts to deliver an outbox message.',
  },
  'max-size': {
    type: whole(1),
    default: 1_048_576,
    about: 'The largest message, in bytes, that the outbox stores. Sending a larger message throws.',
  },
});

export type OutboxSettings = ReturnType<typeof OUTBOX.read>;
