import { contract } from '@tenon/core';
import * as z from 'zod';

export const Tags = contract(
  'tags',
  '/tags',
  { list: { method: 'GET', credentials: 'ignore', response: z.object({ tags: z.array(z.string()) }) } },
  { tags: ['Tags'] },
);
