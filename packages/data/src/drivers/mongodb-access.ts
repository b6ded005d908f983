import type { Db } from 'mongodb';
import { codeOf } from '../errors.js';

const UNAUTHORIZED = '13';

export class MissingCredentials extends Error {}

/**
 * Asks for a sign of life in a way that needs a login, which `ping` does not.
 * @returns whether the user has any rights in the database.
 */
export async function probe(database: Db): Promise<boolean> {
  try {
    // With these options, any right in the database is enough. The filter keeps the answer short.
    await database.command({ listCollections: 1, nameOnly: true, authorizedCollections: true, filter: { name: '' } });
    return true;
  } catch (cause) {
    if (Object(cause).name !== 'MongoServerError') throw cause;
    // A secondary, or a member of a set that is still being made, refuses the command and is alive.
    if (codeOf(cause) !== UNAUTHORIZED) return database.command({ ping: 1 }).then(() => true);
    const { authInfo } = await database.command({ connectionStatus: 1 });
    if (authInfo.authenticatedUsers.length > 0) return false;
    throw new MissingCredentials('It requires a login. Set "username" and "password", or put them in the URL.', {
      cause,
    });
  }
}
