// A contract as a front end and its server share it.
import { contract } from '@tenon/core';
import { z } from 'zod';

const Book = z.object({ id: z.int(), title: z.string() });

export const Library = contract('library', '/api', {
  find: {
    method: 'GET',
    path: '/books/{id}',
    params: z.object({ id: z.int() }),
    response: Book,
    responses: { 404: { body: z.object({ missing: z.int() }) } },
  },
  add: { method: 'POST', path: '/books', body: Book, response: Book, server: { maxBodySize: '1KiB' } },
  upload: {
    method: 'POST',
    path: '/covers',
    consumes: ['multipart/form-data'],
    body: z.object({ title: z.string(), cover: z.file() }),
    response: z.object({ title: z.string(), name: z.string(), bytes: z.array(z.int()) }),
  },
  watch: { method: 'GET', path: '/news', produces: ['text/event-stream'], response: z.object({ to: z.string() }) },
  hang: { method: 'GET', path: '/hang' },
  moved: { method: 'GET', path: '/moved', response: Book },
});
