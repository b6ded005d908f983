import { once } from 'node:events';
import { join } from 'node:path';
import { HttpServer } from '@tenon/rest';
import { temporaryFolder } from 'test-support/folders';
import { expect, onTestFinished, type TestContext } from 'vitest';
import { WebSocket } from 'ws';
import { createService } from '../src/app.js';

/** Gives the URL of a new, empty database. */
export type EmptyDatabase = (test: TestContext) => Promise<string>;
export type Conduit = Awaited<ReturnType<typeof startConduit>>;
export type Call = Conduit['visitor'];

export const accountOf = (username: string) => ({
  username,
  email: `${username}@example.com`,
  password: 'open sesame',
});
export const draftOf = (title: string, tagList?: string[]) => ({
  title,
  description: 'In short',
  body: 'At length',
  tagList,
});

export const publish = async (as: Call, title: string, tagList?: string[]): Promise<string> =>
  (await as('POST /articles', { article: draftOf(title, tagList) })).body.article.slug;

/** Starts the service for the running test. Replicas share a `database` and a `folder`, which holds the signing key. */
export async function startConduit(database: string, folder = temporaryFolder()) {
  const app = createService({
    'datasource.url': database,
    'server.port': 0,
    'log.level': 'error',
    'tenon.jwt.sign.generated-key.location': join(folder, 'key.pem'),
  });
  onTestFinished(() => app.stop());
  await app.start();
  const { url } = app.get(HttpServer);
  const document: any = await (await fetch(`${url}/openapi?format=json`)).json();

  /** Calls without the contract, as a foreign client does. It fails on a status that the OpenAPI document lacks. */
  const callerWith =
    (token?: string) =>
    async (request: string, body?: unknown, headers: Record<string, string> = {}) => {
      const [method, path] = request.split(' ');
      const target = new URL(`/api${path}`, url);
      const response = await fetch(target, {
        method,
        headers: { 'content-type': 'application/json', ...(token && { authorization: `Token ${token}` }), ...headers },
        body: typeof body === 'string' ? body : JSON.stringify(body),
      });
      const text = await response.text();
      const documented = operationOf(document, method!, target.pathname).responses;
      expect(Object.keys(documented), `${request}: ${text}`).toContain(String(response.status));
      if (text)
        expect(documented[response.status].content).toHaveProperty([
          response.headers.get('content-type')!.split(';')[0]!,
        ]);
      return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
    };
  const visitor = callerWith();

  async function signUp(username: string) {
    const { token } = (await visitor('POST /users', { user: accountOf(username) })).body.user;
    return Object.assign(callerWith(token), { token });
  }

  /** The events of an article's live comments, as they arrive. */
  async function watch(slug: string) {
    const events: unknown[] = [];
    const socket = new WebSocket(`${url}/api/articles/${slug}/comments/live`);
    await once(
      socket.on('message', (data) => events.push(JSON.parse(String(data)))),
      'open',
    );
    return events;
  }

  return { app, url, document, visitor, callerWith, signUp, watch };
}

function operationOf({ paths }: any, method: string, path: string) {
  const fits = (template: string) => new RegExp(`^${template.replace(/\{\w+\}/g, '[^/]+')}$`).test(path);
  return (paths[path] ?? paths[Object.keys(paths).find(fits)!])[method.toLowerCase()];
}
