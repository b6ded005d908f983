import { contract } from '@tenon/core';
import * as z from 'zod';
import { filledText, Instant, Invalid, Text } from './common.js';
import { Profile } from './profiles.js';

export const Preview = z
  .object({
    slug: z.string(),
    title: z.string(),
    description: z.string(),
    tagList: z.array(z.string()),
    createdAt: Instant,
    updatedAt: Instant,
    favorited: z.boolean(),
    favoritesCount: z.int(),
    author: Profile,
  })
  .meta({ id: 'ArticlePreview' });
export type Preview = z.infer<typeof Preview>;

export const Article = Preview.extend({ body: z.string() }).meta({ id: 'Article' });
const OneArticle = z.object({ article: Article });
export const ManyArticles = z.object({ articles: z.array(Preview), articlesCount: z.int() });

const Draft = z.object({ title: filledText(200), description: filledText(500), body: filledText(50_000) });
const Paging = z.object({ limit: z.int().min(1).max(100).default(20), offset: z.int32().min(0).default(0) });
export const BySlug = z.object({ slug: Text });

const missing = { 404: { description: 'There is no such article' } };
const notYours = { 403: { description: 'The article is by someone else' } };
const oneArticle = { params: BySlug, response: OneArticle, responses: missing };

export const Articles = contract(
  'articles',
  '/articles',
  {
    list: {
      method: 'GET',
      query: Paging.extend({ tag: Text.optional(), author: Text.optional(), favorited: Text.optional() }),
      response: ManyArticles,
    },
    feed: { method: 'GET', path: '/feed', access: 'authenticated', query: Paging, response: ManyArticles },
    find: { method: 'GET', path: '/{slug}', ...oneArticle },
    publish: {
      method: 'POST',
      access: 'authenticated',
      idempotent: true,
      body: z.object({ article: Draft.extend({ tagList: z.array(filledText(40)).max(10).default([]) }) }),
      status: 201,
      response: OneArticle,
    },
    update: {
      method: 'PUT',
      path: '/{slug}',
      access: 'authenticated',
      params: BySlug,
      body: z.object({ article: Draft.partial() }),
      response: OneArticle,
      responses: { ...missing, ...notYours },
    },
    remove: {
      method: 'DELETE',
      path: '/{slug}',
      access: 'authenticated',
      params: BySlug,
      responses: { ...missing, ...notYours },
    },
    favorite: { method: 'POST', path: '/{slug}/favorite', access: 'authenticated', ...oneArticle },
    unfavorite: { method: 'DELETE', path: '/{slug}/favorite', access: 'authenticated', ...oneArticle },
  },
  { tags: ['Articles'], validationResponse: Invalid },
);
