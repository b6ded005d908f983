import { Logger } from '@tenon/core';
import { channelEmitter, consumer } from '@tenon/messaging';
import { implement } from '@tenon/rest';
import { job } from '@tenon/scheduler';
import * as z from 'zod';
import { Notifications } from './contract/notifications.js';
import { Db } from './database.js';

const KEPT_FOR_MS = 30 * 24 * 60 * 60 * 1000;

const Publication = z.object({ articleId: z.int() });

/** A message is stored in the sender's transaction, and is delivered once that has committed. */
export const Published = channelEmitter<z.infer<typeof Publication>>('published', { outbox: true });

/** It writes a row for each follower, which the author need not wait for. The inbox drops a repeated message. */
export const notifyFollowers = consumer(
  'published',
  { schema: Publication, inbox: true, inject: { db: Db } },
  async ({ articleId }, { db }) => {
    const rows = db
      .selectFrom('articles')
      .innerJoin('follows', 'followedId', 'authorId')
      .select(['followerId', 'id', 'createdAt'])
      .where('id', '=', articleId);
    await db.insertInto('notifications').columns(['userId', 'articleId', 'createdAt']).expression(rows).execute();
  },
);

/** Without it, the table would grow for ever with the notifications of people who never come back. */
export const pruneNotifications = job(
  { name: 'prune', cron: '0 3 * * *', inject: { db: Db, log: Logger } },
  async ({ scheduledAt }, { db, log }) => {
    const oldest = new Date(scheduledAt.getTime() - KEPT_FOR_MS);
    const result = await db.deleteFrom('notifications').where('createdAt', '<', oldest).executeTakeFirstOrThrow();
    log.info({ removed: result.numDeletedRows }, 'Pruned old notifications');
  },
);

export const notifications = implement(
  Notifications,
  { db: Db },
  {
    list: async ({ principal }, { db }) => ({
      notifications: await db
        .selectFrom('notifications')
        .innerJoin('articles', 'articles.id', 'articleId')
        .innerJoin('users', 'users.id', 'authorId')
        .select(['slug', 'title', 'username as author', 'notifications.createdAt'])
        .where('userId', '=', principal.name)
        .orderBy('articleId', 'desc')
        .limit(50)
        .execute(),
    }),

    async dismiss({ principal }, { db }) {
      await db.deleteFrom('notifications').where('userId', '=', principal.name).execute();
    },
  },
);
