import { createClient, isClientError, isDeclaredError } from '@tenon/rest-client/fetch';
import { Articles } from '../src/contract/articles.js';
import { Comments } from '../src/contract/comments.js';
import { Notifications } from '../src/contract/notifications.js';
import { Profiles } from '../src/contract/profiles.js';
import { Users } from '../src/contract/users.js';

const options = {
  baseUrl: '/api',
  fetch(request: Request) {
    const token = sessionStorage.getItem('token');
    if (token) request.headers.set('authorization', `Token ${token}`);
    return fetch(request);
  },
};

/** The contracts that the server implements, so each call is typed and each answer is checked. */
export const api = {
  users: createClient(Users, options),
  profiles: createClient(Profiles, options),
  articles: createClient(Articles, options),
  comments: createClient(Comments, options),
  notifications: createClient(Notifications, options),
};

export function describe(error: unknown): string {
  if (isDeclaredError(error, Users.endpoints.register, 422)) return error.body.errors.body.join('\n');
  if (isClientError(error, 'TENON_CLIENT_HTTP') && typeof error.problem?.detail === 'string')
    return error.problem.detail;
  return 'That did not work. Try again.';
}
