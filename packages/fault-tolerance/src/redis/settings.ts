import { settingsTable } from '@tenon/core/support';

/** Their text is judged with the options, so that one error names every fault. */
export const REDIS = settingsTable('tenon.fault-tolerance.redis.', {
  url: {
    type: String,
    shownDefault: 'Required',
    about: 'The URL of the Redis server: `redis://` or `rediss://`, with a user, password and database if needed.',
  },
  prefix: {
    type: String,
    default: 'tenon:ft:',
    about:
      'What the keys in Redis start with. Give each service its own prefix, unless they are meant to share their limits and breakers.',
  },
  timeout: {
    type: String,
    default: '100ms',
    about: 'How long Redis has to answer a command. After that, the replica goes on with its local state.',
  },
});
