import { contract } from '@tenon/core';
import * as z from 'zod';
import { BySlug } from './articles.js';
import { filledText, Instant, Invalid } from './common.js';
import { Profile } from './profiles.js';

const Comment = z
  .object({ id: z.int(), body: z.string(), createdAt: Instant, updatedAt: Instant, author: Profile })
  .meta({ id: 'Comment' });
export type Comment = z.infer<typeof Comment>;

/** What the WebSocket at `/api/articles/{slug}/comments/live` sends. After `missed`, fetch the list again. */
export const CommentEvent = z.discriminatedUnion('type', [
  z.object({ type: z.literal('added'), comment: Comment }),
  z.object({ type: z.literal('removed'), id: z.int() }),
  z.object({ type: z.literal('missed') }),
]);
export type CommentEvent = z.infer<typeof CommentEvent>;

const missing = { 404: { description: 'There is no such article or comment' } };

export const Comments = contract(
  'comments',
  '/articles/{slug}/comments',
  {
    list: {
      method: 'GET',
      params: BySlug,
      response: z.object({ comments: z.array(Comment) }),
      responses: missing,
    },
    add: {
      method: 'POST',
      access: 'authenticated',
      params: BySlug,
      body: z.object({ comment: z.object({ body: filledText(5000) }) }),
      response: z.object({ comment: Comment }),
      responses: missing,
    },
    remove: {
      method: 'DELETE',
      path: '/{id}',
      access: 'authenticated',
      params: BySlug.extend({ id: z.int32() }),
      responses: { ...missing, 403: { description: 'The comment is by someone else' } },
    },
  },
  { tags: ['Comments'], validationResponse: Invalid },
);
