import type { Migrations } from '@tenon/data';

export const migrations: Migrations = {
  async '001-users'({ schema }) {
    await schema
      .createTable('users')
      .addColumn('id', 'text', (column) => column.notNull().primaryKey())
      .addColumn('email', 'text', (column) => column.notNull().unique())
      .addColumn('username', 'text', (column) => column.notNull().unique())
      .addColumn('passwordHash', 'text', (column) => column.notNull())
      .addColumn('bio', 'text', (column) => column.notNull())
      .addColumn('image', 'text', (column) => column.notNull())
      .execute();
    await schema
      .createTable('follows')
      .addColumn('followerId', 'text', (column) => column.notNull().references('users.id'))
      .addColumn('followedId', 'text', (column) => column.notNull().references('users.id'))
      .addPrimaryKeyConstraint('follows_key', ['followerId', 'followedId'])
      .execute();
    await schema.createIndex('follows_by_followed').on('follows').column('followedId').execute();
  },

  async '002-articles'({ schema }) {
    await schema
      .createTable('articles')
      .addColumn('id', 'integer', (column) => column.primaryKey().autoIncrement())
      .addColumn('authorId', 'text', (column) => column.notNull().references('users.id'))
      .addColumn('slug', 'text', (column) => column.notNull().unique())
      .addColumn('title', 'text', (column) => column.notNull())
      .addColumn('description', 'text', (column) => column.notNull())
      .addColumn('body', 'text', (column) => column.notNull())
      .addColumn('createdAt', 'timestamptz', (column) => column.notNull())
      .addColumn('updatedAt', 'timestamptz', (column) => column.notNull())
      .execute();
    await schema
      .createTable('tags')
      .addColumn('articleId', 'integer', (column) => column.notNull().references('articles.id').onDelete('cascade'))
      .addColumn('tag', 'text', (column) => column.notNull())
      .addPrimaryKeyConstraint('tags_key', ['articleId', 'tag'])
      .execute();
    await schema
      .createTable('favorites')
      .addColumn('articleId', 'integer', (column) => column.notNull().references('articles.id').onDelete('cascade'))
      .addColumn('userId', 'text', (column) => column.notNull().references('users.id'))
      .addPrimaryKeyConstraint('favorites_key', ['articleId', 'userId'])
      .execute();
    await schema.createIndex('articles_by_author').on('articles').column('authorId').execute();
    await schema.createIndex('tags_by_tag').on('tags').column('tag').execute();
    await schema.createIndex('favorites_by_user').on('favorites').column('userId').execute();
  },

  async '003-comments'({ schema }) {
    await schema
      .createTable('comments')
      .addColumn('id', 'integer', (column) => column.primaryKey().autoIncrement())
      .addColumn('articleId', 'integer', (column) => column.notNull().references('articles.id').onDelete('cascade'))
      .addColumn('authorId', 'text', (column) => column.notNull().references('users.id'))
      .addColumn('body', 'text', (column) => column.notNull())
      .addColumn('createdAt', 'timestamptz', (column) => column.notNull())
      .execute();
    await schema.createIndex('comments_by_article').on('comments').column('articleId').execute();
  },

  async '004-notifications'({ schema }) {
    await schema
      .createTable('notifications')
      .addColumn('userId', 'text', (column) => column.notNull().references('users.id'))
      .addColumn('articleId', 'integer', (column) => column.notNull().references('articles.id').onDelete('cascade'))
      .addColumn('createdAt', 'timestamptz', (column) => column.notNull())
      .addPrimaryKeyConstraint('notifications_key', ['userId', 'articleId'])
      .execute();
    await schema.createIndex('notifications_by_article').on('notifications').column('articleId').execute();
  },
};
