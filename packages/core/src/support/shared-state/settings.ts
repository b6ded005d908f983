import { TenonError } from '../../errors.js';
import { parse } from '../../parse.js';
import { LONGEST_TIMER_MS } from '../async.js';
import { settingsTable } from '../settings-table.js';

function refuse(message: string): never {
  throw new TenonError('TENON_BAD_VALUE', message);
}

function time(text: string): number {
  const ms = Math.ceil(parse.duration(text));
  return ms > 0 && ms <= LONGEST_TIMER_MS ? ms : refuse('Expected a time above 0 and below 24 days, such as 2s.');
}

function namespace(given: unknown): string {
  return typeof given === 'string' && given !== '' ? given : refuse('Expected text that is not empty.');
}

/** The settings that every provider of the shared state reads. */
export const SHARED_STATE = settingsTable('tenon.shared-state.', {
  namespace: {
    type: namespace,
    option: namespace,
    shownDefault: "The app's name, or else `default`",
    about:
      'Replicas with the same namespace share their state. Give each service that uses the same server a namespace of its own.',
  },
  timeout: {
    type: time,
    default: '2s',
    about:
      'How long Redis or the database may stay silent while an operation waits for it. After that, the server counts as unavailable.',
  },
  singleReplica: {
    type: parse.boolean,
    option: false,
    default: false,
    about:
      'Set it to `true` if the service runs as a single replica. Features then do not warn at start that the shared state is only in memory.',
  },
});
