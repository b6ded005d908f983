import type { Principal } from '@tenon/core';
import { HttpError, implement } from '@tenon/rest';
import { accountIdOf } from './accounts.js';
import { type Profile, Profiles } from './contract/profiles.js';
import { Db } from './database.js';

export const profiles = implement(
  Profiles,
  { db: Db },
  {
    async find({ params, principal }, { db }) {
      return { profile: toProfile(await findUser(db, params.username, principal)) };
    },

    async follow({ params, principal }, { db }) {
      const followerId = await accountIdOf(db, principal);
      const user = await findUser(db, params.username, principal);
      await db
        .insertInto('follows')
        .values({ followerId, followedId: user.id })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      return { profile: { ...user, following: true } };
    },

    async unfollow({ params, principal }, { db }) {
      const user = await findUser(db, params.username, principal);
      await db
        .deleteFrom('follows')
        .where('followerId', '=', principal.name)
        .where('followedId', '=', user.id)
        .execute();
      return { profile: { ...user, following: false } };
    },
  },
);

/** `followerId` comes from a left join with the reader's row in `follows`. */
export function toProfile(user: Omit<Profile, 'following'> & { followerId: string | null }): Profile {
  return { username: user.username, bio: user.bio, image: user.image, following: user.followerId !== null };
}

function findUser(db: Db, username: string, reader: Principal | undefined) {
  return db
    .selectFrom('users')
    .leftJoin('follows', (join) => join.onRef('followedId', '=', 'id').on('followerId', '=', reader?.name ?? null))
    .select(['id', 'username', 'bio', 'image', 'followerId'])
    .where('username', '=', username)
    .executeTakeFirstOrThrow(() => new HttpError(404, 'There is no such user.'));
}
