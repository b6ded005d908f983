import { namedCache } from '@tenon/cache';
import { implement } from '@tenon/rest';
import { Tags } from './contract/tags.js';
import { Db } from './database.js';

/** Whatever changes an article's tags invalidates this, which reaches every replica. */
export const TagCache = namedCache<string[]>('tags');

export const tags = implement(
  Tags,
  { db: Db, cache: TagCache },
  { list: async (_, { db, cache }) => ({ tags: await cache.get('popular', () => popularTags(db)) }) },
);

async function popularTags(db: Db): Promise<string[]> {
  const rows = await db
    .selectFrom('tags')
    .select('tag')
    .groupBy('tag')
    .orderBy(db.fn.countAll(), 'desc')
    .orderBy('tag')
    .limit(100)
    .execute();
  return rows.map(({ tag }) => tag);
}
