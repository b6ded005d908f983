import { randomBytes } from 'node:crypto';
import { intercept, type Principal } from '@tenon/core';
import { Transactional } from '@tenon/data';
import { HttpError, implement } from '@tenon/rest';
import { accountIdOf } from './accounts.js';
import {
  type Located,
  locateArticle,
  noArticle,
  readArticle,
  refuseRemoved,
  searchArticles,
} from './article-queries.js';
import { Articles } from './contract/articles.js';
import { Db } from './database.js';
import { Published } from './notifications.js';
import { TagCache } from './tags.js';

export const articles = implement(
  Articles,
  { db: Db, published: Published, tagCache: TagCache },
  {
    list: ({ query, principal }, { db }) => searchArticles(db, query, principal),

    feed: ({ query, principal }, { db }) => searchArticles(db, { ...query, onlyFollowed: true }, principal),

    find: async ({ params, principal }, { db }) => ({ article: await readArticle(db, params.slug, principal) }),

    // The article, its tags, its event and the answer to an Idempotency-Key commit together.
    // The cache waits for that commit before it forgets the tags.
    publish: intercept(async ({ body, principal }, { db, published, tagCache }) => {
      const authorId = await accountIdOf(db, principal);
      const { tagList, ...draft } = body.article;
      const now = new Date();
      const { id, slug } = await db
        .insertInto('articles')
        .values({ ...draft, slug: slugFor(draft.title), authorId, createdAt: now, updatedAt: now })
        .returning(['id', 'slug'])
        .executeTakeFirstOrThrow();
      for (const tag of new Set(tagList)) await db.insertInto('tags').values({ articleId: id, tag }).execute();
      await tagCache.invalidateAll();
      await published.send({ articleId: id });
      return { article: await readArticle(db, slug, principal) };
    }, Transactional()),

    // The transaction keeps another change from moving the article before it is read back.
    update: intercept(async ({ params, body, principal }, { db }) => {
      const article = await ownArticle(db, params.slug, principal);
      const { title } = body.article;
      // Without a title the slug is left alone, so that this cannot undo another request's renaming.
      const wanted = title && (title === article.title ? params.slug : slugFor(title));
      const { slug } = await db
        .updateTable('articles')
        .set({ ...body.article, slug: wanted, updatedAt: new Date() })
        .where('id', '=', article.id)
        .returning('slug')
        .executeTakeFirstOrThrow(noArticle);
      return { article: await readArticle(db, slug, principal) };
    }, Transactional()),

    async remove({ params, principal }, { db, tagCache }) {
      const { id } = await ownArticle(db, params.slug, principal);
      await db.deleteFrom('articles').where('id', '=', id).execute();
      await tagCache.invalidateAll();
    },

    async favorite({ params, principal }, { db }) {
      const userId = await accountIdOf(db, principal);
      const { id } = await locateArticle(db, params.slug);
      await db
        .insertInto('favorites')
        .values({ articleId: id, userId })
        .onConflict((conflict) => conflict.doNothing())
        .execute()
        .catch(refuseRemoved);
      return { article: await readArticle(db, params.slug, principal) };
    },

    async unfavorite({ params, principal }, { db }) {
      const { id } = await locateArticle(db, params.slug);
      await db.deleteFrom('favorites').where('articleId', '=', id).where('userId', '=', principal.name).execute();
      return { article: await readArticle(db, params.slug, principal) };
    },
  },
);

async function ownArticle(db: Db, slug: string, caller: Principal): Promise<Located> {
  const article = await locateArticle(db, slug);
  if (article.authorId !== caller.name) throw new HttpError(403, 'The article is by someone else.');
  return article;
}

/** "Crème brûlée!" becomes `creme-brulee-` and a random end, which keeps articles with the same title apart. */
function slugFor(title: string): string {
  const plain = title.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return [...(plain.match(/[a-z\d]+/g) ?? []), randomBytes(5).toString('hex')].join('-');
}
