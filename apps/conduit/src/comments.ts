import type { Principal } from '@tenon/core';
import { HttpError, implement } from '@tenon/rest';
import { socketEndpoint, WebSockets } from '@tenon/websocket';
import { accountIdOf } from './accounts.js';
import { locateArticle, noArticle, refuseRemoved } from './article-queries.js';
import { CommentEvent, Comments } from './contract/comments.js';
import { Db } from './database.js';
import { toProfile } from './profiles.js';

/** Its clients hear of an article's comments, whichever replica they are connected to. */
export const liveComments = socketEndpoint('/api/articles/{slug}/comments/live', { outgoing: CommentEvent }).handle({
  onMissed: (socket) => socket.send({ type: 'missed' }),
});

export const comments = implement(
  Comments,
  { db: Db, sockets: WebSockets },
  {
    async list({ params, principal }, { db }) {
      const article = await locateArticle(db, params.slug);
      const rows = await commentsSeenBy(db, principal)
        .where('articleId', '=', article.id)
        .orderBy('comments.id')
        .execute();
      return { comments: rows.map((row) => ({ ...row, author: toProfile(row) })) };
    },

    async add({ params, body, principal }, { db, sockets }) {
      const authorId = await accountIdOf(db, principal);
      const article = await locateArticle(db, params.slug);
      const { id } = await db
        .insertInto('comments')
        .values({ ...body.comment, articleId: article.id, authorId, createdAt: new Date() })
        .returning('id')
        .executeTakeFirstOrThrow()
        .catch(refuseRemoved);
      // Everyone gets the same event, so it shows the comment as a visitor sees it.
      const row = await commentsSeenBy(db, undefined).where('comments.id', '=', id).executeTakeFirstOrThrow(noArticle);
      const comment = { ...row, author: toProfile(row) };
      await sockets.broadcast(liveComments, { type: 'added', comment }, { params });
      return { comment };
    },

    async remove({ params: { slug, id }, principal }, { db, sockets }) {
      const article = await locateArticle(db, slug);
      const { authorId } = await db
        .selectFrom('comments')
        .select('authorId')
        .where('id', '=', id)
        .where('articleId', '=', article.id)
        .executeTakeFirstOrThrow(() => new HttpError(404, 'There is no such comment.'));
      if (authorId !== principal.name) throw new HttpError(403, 'The comment is by someone else.');
      await db.deleteFrom('comments').where('id', '=', id).execute();
      await sockets.broadcast(liveComments, { type: 'removed', id }, { params: { slug } });
    },
  },
);

function commentsSeenBy(db: Db, reader: Principal | undefined) {
  return db
    .selectFrom('comments')
    .innerJoin('users', 'users.id', 'authorId')
    .leftJoin('follows', (join) =>
      join.onRef('followedId', '=', 'authorId').on('followerId', '=', reader?.name ?? null),
    )
    .select(['comments.id', 'body', 'createdAt', 'createdAt as updatedAt', 'username', 'bio', 'image', 'followerId']);
}
