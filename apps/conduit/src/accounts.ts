import { AccessError, type Principal } from '@tenon/core';
import type { Db } from './database.js';

/** A token stays valid when its user is gone, as after the database was emptied. It then counts as no token. */
export const noAccount = (): AccessError => new AccessError(401);

/** The id of the caller's account, for a row that will refer to it. */
export async function accountIdOf(db: Db, caller: Principal): Promise<string> {
  const { id } = await db
    .selectFrom('users')
    .select('id')
    .where('id', '=', caller.name)
    .executeTakeFirstOrThrow(noAccount);
  return id;
}
