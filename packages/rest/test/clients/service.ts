import { createHash } from 'node:crypto';
import {
  contract,
  createBroadcaster,
  HttpError,
  implement,
  noContent,
  redirect,
  respond,
  type ServeOptions,
  serve,
  serverEvent,
} from '@tenon/rest';
import { onTestFinished } from 'vitest';
import { z } from 'zod';

const Named = z.object({ name: z.string(), count: z.int(), tags: z.array(z.string()) });
const Service = contract('service', '/', {
  page: { method: 'GET', produces: ['text/html'] },
  named: {
    method: 'POST',
    path: '/named',
    consumes: ['application/json', 'application/x-www-form-urlencoded'],
    body: Named,
  },
  upload: {
    method: 'POST',
    path: '/upload',
    consumes: ['multipart/form-data'],
    body: Named.extend({ file: z.file().optional() }),
  },
  digest: { method: 'PUT', path: '/digest', server: { bodyAs: 'stream', maxBodySize: 3_000_000 } },
  text: { method: 'GET', path: '/text' },
  moved: { method: 'GET', path: '/moved' },
  broken: { method: 'GET', path: '/broken' },
  events: { method: 'GET', path: '/events', produces: ['text/event-stream'] },
  news: { method: 'GET', path: '/news', produces: ['text/event-stream'] },
  taken: { method: 'PUT', path: '/taken' },
});

export const LARGE = Buffer.alloc(2_000_000, 'tenon');
export const DIGEST = createHash('sha256').update(LARGE).digest('hex');
export const TEXT = 'é'.repeat(1000);
export const NAMED = '{"name":"é & x","count":2,"tags":["a","b"]}';

export async function start(options: Partial<ServeOptions> = {}) {
  const news = createBroadcaster();
  const resource = implement(Service, {
    page: () =>
      `<!doctype html><title>Upload</title><form method="post" action="/upload" enctype="multipart/form-data">
       <input name="name" value="é"><input name="count" value="2"><input name="file" type="file"><button>Send</button></form>`,
    named: ({ body }) => body,
    upload: async ({ body: { file, ...fields } }) => ({
      ...fields,
      file: file && [file.name, file.type, await file.text()],
    }),
    async digest({ body }) {
      const hash = createHash('sha256');
      for await (const chunk of body) hash.update(chunk);
      return hash.digest('hex');
    },
    text: () => respond(200, TEXT, { etag: '"1"' }),
    moved: () => redirect('/text'),
    async *broken() {
      yield 'part';
      throw new Error('Lost');
    },
    events({ lastEventId }) {
      if (lastEventId === '2') return noContent();
      return (async function* () {
        if (lastEventId) yield serverEvent({ id: 2, event: 'resumed', data: { after: lastEventId } });
        else yield serverEvent({ id: 'é1', retry: 1, comment: 'hello', data: 'two\nlines' });
      })();
    },
    news: () => news.subscribe(),
    taken: () => Promise.reject(new HttpError(409, 'Taken.', { headers: { 'x-owner': 'b' } })),
  });
  const logger = { debug() {}, info() {}, warn() {}, error() {} };
  const server = await serve({ resources: [resource], port: 0, compression: true, logger, ...options });
  onTestFinished(server.close);
  return { url: server.url, news };
}
