import { contract } from '@tenon/core';
import * as z from 'zod';
import { Invalid, Text } from './common.js';

const Email = z.email().max(254).toLowerCase();
const Username = Text.max(40).regex(/^\w[\w.-]*$/, 'must be letters, digits, "_", "." and "-"');
const Password = z.string().min(8).max(200);
const Image = z.union([z.httpUrl().max(2000), z.literal('')]).pipe(Text);

const Changes = z
  .object({ email: Email, username: Username, password: Password, bio: Text.max(2000), image: Image })
  .partial()
  .refine((changes) => Object.keys(changes).length > 0, 'must have a field to change');

const User = z
  .object({ email: z.string(), username: z.string(), bio: z.string(), image: z.string(), token: z.string() })
  .meta({ id: 'User' });
export type User = z.infer<typeof User>;

export const Users = contract(
  'users',
  '/',
  {
    register: {
      method: 'POST',
      path: '/users',
      credentials: 'ignore',
      body: z.object({ user: z.object({ email: Email, username: Username, password: Password }) }),
      status: 201,
      response: z.object({ user: User }),
      server: { rateLimit: { value: 10, window: '1m', by: 'address' } },
    },
    login: {
      method: 'POST',
      path: '/users/login',
      credentials: 'ignore',
      body: z.object({ user: z.object({ email: Email, password: z.string().max(200) }) }),
      response: z.object({ user: User }),
      responses: { 401: { description: 'The email or the password is wrong' } },
      server: { rateLimit: { value: 10, window: '1m', by: 'address' } },
    },
    current: { method: 'GET', path: '/user', access: 'authenticated', response: z.object({ user: User }) },
    update: {
      method: 'PUT',
      path: '/user',
      access: 'authenticated',
      body: z.object({ user: Changes }),
      response: z.object({ user: User }),
    },
  },
  { tags: ['Users'], validationResponse: Invalid },
);
