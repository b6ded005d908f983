import type { Principal, SchemaSent } from '@tenon/core';
import { isForeignKeyViolation } from '@tenon/data';
import { HttpError } from '@tenon/rest';
import type { Article, ManyArticles, Preview } from './contract/articles.js';
import type { Db } from './database.js';
import { toProfile } from './profiles.js';

type Reader = Principal | undefined;
type Tag = { articleId: number; tag: string };

export interface Located {
  id: number;
  authorId: string;
  title: string;
}

interface Search {
  tag?: string;
  author?: string;
  favorited?: string;
  onlyFollowed?: boolean;
  limit: number;
  offset: number;
}

export const noArticle = (): HttpError => new HttpError(404, 'There is no such article.');

/** For a write that refers to an article, which its author may have removed since it was located. */
export function refuseRemoved(error: unknown): never {
  throw isForeignKeyViolation(error) ? noArticle() : error;
}

/** What a change to an article, or to its comments, needs to know of it. */
export function locateArticle(db: Db, slug: string): Promise<Located> {
  return db
    .selectFrom('articles')
    .select(['id', 'authorId', 'title'])
    .where('slug', '=', slug)
    .executeTakeFirstOrThrow(noArticle);
}

export async function readArticle(db: Db, slug: string, reader: Reader): Promise<SchemaSent<typeof Article>> {
  const row = await articlesSeenBy(db, reader)
    .select('body')
    .where('slug', '=', slug)
    .executeTakeFirstOrThrow(noArticle);
  return { ...toPreview(row, await tagsOf(db, [row])), body: row.body };
}

export async function searchArticles(db: Db, search: Search, reader: Reader): Promise<SchemaSent<typeof ManyArticles>> {
  const { tag, author, favorited, onlyFollowed, limit, offset } = search;
  let found = articlesSeenBy(db, reader);
  if (onlyFollowed) found = found.where('followerId', 'is not', null);
  if (author) found = found.where('username', '=', author);
  if (tag) found = found.where('articles.id', 'in', db.selectFrom('tags').select('articleId').where('tag', '=', tag));
  if (favorited) {
    const favorites = db.selectFrom('favorites').innerJoin('users', 'id', 'userId').where('username', '=', favorited);
    found = found.where('articles.id', 'in', favorites.select('articleId'));
  }

  const total = await found.clearSelect().select(db.fn.countAll<number>().as('count')).executeTakeFirstOrThrow();
  const rows = await found.orderBy('articles.id', 'desc').limit(limit).offset(offset).execute();
  const tags = await tagsOf(db, rows);
  return { articles: rows.map((row) => toPreview(row, tags)), articlesCount: total.count };
}

function articlesSeenBy(db: Db, reader: Reader) {
  return db
    .selectFrom('articles')
    .innerJoin('users', 'users.id', 'authorId')
    .leftJoin('follows', (join) =>
      join.onRef('followedId', '=', 'authorId').on('followerId', '=', reader?.name ?? null),
    )
    .leftJoin('favorites', (join) =>
      join.onRef('articleId', '=', 'articles.id').on('userId', '=', reader?.name ?? null),
    )
    .select(['articles.id', 'slug', 'title', 'description', 'createdAt', 'updatedAt', 'userId as favoritedBy'])
    .select(['username', 'bio', 'image', 'followerId'])
    .select(({ selectFrom, fn }) =>
      selectFrom('favorites')
        .select(fn.countAll<number>().as('count'))
        .whereRef('articleId', '=', 'articles.id')
        .as('favoritesCount'),
    );
}

async function tagsOf(db: Db, articles: { id: number }[]): Promise<Tag[]> {
  const ids = articles.map(({ id }) => id);
  return ids.length === 0 ? [] : db.selectFrom('tags').selectAll().where('articleId', 'in', ids).execute();
}

type Row = Awaited<ReturnType<ReturnType<typeof articlesSeenBy>['executeTakeFirstOrThrow']>>;

function toPreview(row: Row, tags: Tag[]): SchemaSent<typeof Preview> {
  return {
    ...row,
    tagList: tags.flatMap(({ articleId, tag }) => (articleId === row.id ? [tag] : [])).sort(),
    favorited: row.favoritedBy !== null,
    favoritesCount: row.favoritesCount ?? 0,
    author: toProfile(row),
  };
}
