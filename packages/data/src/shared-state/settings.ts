import { type Problems, parse, type Settings } from '@tenon/core';
import { requireKnownOptions, SHARED_STATE, settingsTable } from '@tenon/core/support';
import { badOption, refuseOption } from '../errors.js';

/** How a database keeps the shared state. In an app, the keys `tenon.shared-state.*` outrank these. */
export interface SharedStateOptions {
  /** Replicas with the same namespace share their state. The default is the app's name, or else `default`. */
  namespace?: string | undefined;
  /** How long the database may leave an operation unanswered before it counts as unavailable. The default is 2 s. */
  timeout?: number | string | undefined;
  /** The most connections to PostgreSQL beside the pool of the data source, at least 2. The default is 4. */
  poolSize?: number | undefined;
  /** How often to look for messages on SQLite, and behind a pooler. The default is 100 ms. */
  pollInterval?: number | string | undefined;
}

export const STATE_IN_A_DATABASE = settingsTable('tenon.shared-state.', {
  poolSize: {
    type: (text) => (parse.int(text) > 1 ? parse.int(text) : refuseOption('Expected a whole number above 1.')),
    default: 4,
    about:
      "The largest number of connections to PostgreSQL that the shared state opens, in addition to the data source's pool. One of them is reserved for messages.",
  },
  pollInterval: {
    type: SHARED_STATE.rows.timeout.type,
    default: '100ms',
    about:
      'How often a replica looks for new messages where it cannot be notified: on SQLite, and behind a connection pooler such as PgBouncer.',
  },
});

export type StateSettings = ReturnType<typeof readStateSettings>;

/** @returns `undefined` if the option asks for no shared state. */
export function stateOptionsOf(given: unknown): SharedStateOptions | undefined {
  if (given === undefined || typeof given === 'boolean') return given ? {} : undefined;
  if (typeof given !== 'object') refuseOption('"sharedState" must be true, false or an object with options.');
  requireKnownOptions(given, [...SHARED_STATE.options, ...STATE_IN_A_DATABASE.options], badOption);
  return given as SharedStateOptions;
}

/** @throws {StartupError} with all that is wrong. */
export function readStateSettings(options: SharedStateOptions, problems: Problems, settings?: Settings) {
  const source = { options, settings, problems, optionName: (name: string) => `sharedState.${name}` };
  const read = { ...SHARED_STATE.read(source), ...STATE_IN_A_DATABASE.read(source) };
  problems.throwIfAny();
  return read;
}
