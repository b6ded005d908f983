import { type ColumnType, database, type Generated, type Kysely } from '@tenon/data';

/** PostgreSQL gives a `Date` and SQLite gives ISO text. The contract's `Instant` takes either. */
type Timestamp = ColumnType<Date | string, Date, Date>;

interface Tables {
  users: { id: string; email: string; username: string; passwordHash: string; bio: string; image: string };
  follows: { followerId: string; followedId: string };
  articles: {
    id: Generated<number>;
    authorId: string;
    slug: string;
    title: string;
    description: string;
    body: string;
    createdAt: Timestamp;
    updatedAt: Timestamp;
  };
  tags: { articleId: number; tag: string };
  favorites: { articleId: number; userId: string };
  comments: { id: Generated<number>; articleId: number; authorId: string; body: string; createdAt: Timestamp };
  notifications: { userId: string; articleId: number; createdAt: Timestamp };
}

export type Db = Kysely<Tables>;

/** SQLite or PostgreSQL, as `datasource.url` says. */
export const Db = database<Tables>();
