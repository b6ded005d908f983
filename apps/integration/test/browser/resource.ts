import { implement, redirect, respond } from '@tenon/rest';
import { Library } from './library.js';

/** `log` tells when a call that never ends has begun, and when its client has left. */
export function libraryResource(log: string[]) {
  const untilLeft = (name: string, signal: AbortSignal) =>
    new Promise<undefined>((resolve) => {
      log.push(`${name} began`);
      signal.addEventListener('abort', () => resolve(void log.push(`${name} left`)));
    });

  return implement(Library, {
    find: ({ params: { id } }) => (id === 1 ? { id, title: 'Emma' } : respond(404, { missing: id })),
    add: ({ body }) => body,
    upload: async ({ body: { title, cover } }) => ({
      title,
      name: cover.name,
      bytes: [...new Uint8Array(await cover.arrayBuffer())],
    }),
    async *watch({ headers, signal }) {
      const left = untilLeft('watch', signal);
      yield { to: String(headers.authorization) };
      await left;
    },
    hang: ({ signal }) => untilLeft('hang', signal),
    moved: () => redirect('/api/books/1'),
  });
}
