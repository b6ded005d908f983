import { contract } from '@tenon/core';
import * as z from 'zod';
import { Instant } from './common.js';

const Notification = z.object({ slug: z.string(), title: z.string(), author: z.string(), createdAt: Instant });

export const Notifications = contract(
  'notifications',
  '/notifications',
  {
    list: { method: 'GET', response: z.object({ notifications: z.array(Notification) }) },
    dismiss: { method: 'DELETE' },
  },
  { tags: ['Notifications'], access: 'authenticated', description: 'New articles by people whom you follow' },
);
