import { createDocument, createDocumentHandler } from '@tenon/openapi';
import express from 'express';
import { expect, it } from 'vitest';
import { Books, listen } from './support.js';

const document = createDocument([Books]);

it.each(['-ui', '-ui/', '-ui/index.html'])('OAS-57 <path>%s leads to the page, while there is one', async (ending) => {
  const url = await listen(
    express()
      .use('/on', createDocumentHandler(document, { path: '/api/doc' }))
      .use('/off', createDocumentHandler(document, { path: '/api/doc', ui: false })),
  );

  expect(await fetch(`${url}/on/api/doc${ending}`)).toMatchObject({ status: 200, url: `${url}/on/api/doc/ui` });
  expect((await fetch(`${url}/off/api/doc${ending}`)).status).toBe(404);
});
