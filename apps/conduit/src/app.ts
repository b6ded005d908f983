import { fileURLToPath } from 'node:url';
import { cache } from '@tenon/cache';
import { config, memorySource } from '@tenon/config';
import { type App, createApp } from '@tenon/core';
import { data } from '@tenon/data';
import { health } from '@tenon/health';
import { jwt } from '@tenon/jwt';
import { logging } from '@tenon/logging';
import { messaging } from '@tenon/messaging';
import { metrics } from '@tenon/metrics';
import { openapi } from '@tenon/openapi';
import { rest } from '@tenon/rest';
import { scheduler } from '@tenon/scheduler';
import { websocket } from '@tenon/websocket';
import express from 'express';
import { articles } from './articles.js';
import { comments, liveComments } from './comments.js';
import { migrations } from './migrations.js';
import { notifications, notifyFollowers, pruneNotifications } from './notifications.js';
import { profiles } from './profiles.js';
import { tags } from './tags.js';
import { users } from './users.js';

const PAGE = fileURLToPath(new URL('../dist/public', import.meta.url));

/** Environment variables outrank the options below, and a test's `settings` outrank both. */
export function createService(settings: Record<string, string | number> = {}): App {
  return createApp({
    name: 'conduit',
    modules: [
      config({ sources: [memorySource(settings)] }),
      logging(),
      // With sharedState, replicas share the login limit, the job, cache invalidations and broadcasts.
      data({ url: 'sqlite:conduit.db', migrations, dates: 'utc', sharedState: true }),
      jwt({
        schemes: ['Token'],
        signer: { issuer: 'conduit', expiresIn: '1d', generatedKeyLocation: 'signing-key.pem' },
      }),
      // Any front end may call: tokens travel in a header, so another site has no cookie to borrow.
      rest({
        basePath: '/api',
        resources: [users, profiles, articles, comments, tags, notifications],
        cors: { origins: ['*'] },
        afterRoutes: [express.static(PAGE)],
      }),
      websocket({ endpoints: [liveComments], origins: ['*'] }),
      cache({ caches: { tags: { ttl: '10m' } } }),
      messaging({ endpoints: [notifyFollowers] }),
      scheduler({ jobs: [pruneNotifications] }),
      health(),
      metrics(),
      // Where a token is not needed it is still welcome, since it adds what the caller follows and likes.
      openapi({ info: { title: 'Conduit', version: '1' }, security: [{}, { tokenAuth: [] }], ui: true }),
    ],
  });
}
