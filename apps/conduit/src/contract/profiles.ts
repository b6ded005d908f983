import { contract } from '@tenon/core';
import * as z from 'zod';
import { Invalid, Text } from './common.js';

export const Profile = z
  .object({ username: z.string(), bio: z.string(), image: z.string(), following: z.boolean() })
  .meta({ id: 'Profile' });
export type Profile = z.infer<typeof Profile>;

const oneProfile = {
  params: z.object({ username: Text }),
  response: z.object({ profile: Profile }),
  responses: { 404: { description: 'There is no such user' } },
};

export const Profiles = contract(
  'profiles',
  '/profiles/{username}',
  {
    find: { method: 'GET', ...oneProfile },
    follow: { method: 'POST', path: '/follow', access: 'authenticated', ...oneProfile },
    unfollow: { method: 'DELETE', path: '/follow', access: 'authenticated', ...oneProfile },
  },
  { tags: ['Profiles'], validationResponse: Invalid },
);
