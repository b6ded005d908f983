import { expect, it } from 'vitest';
import { articlesSuite } from './articles-suite.js';
import { draftOf, startConduit } from './support.js';
import { usersSuite } from './users-suite.js';

const emptyDatabase = async () => 'sqlite::memory:';

usersSuite(emptyDatabase);
articlesSuite(emptyDatabase);

it('documents 422 for invalid input, and 400 only for a bad Idempotency-Key', async () => {
  const { document, signUp } = await startConduit(await emptyDatabase());
  const operations = Object.values<any>(document.paths).flatMap((item) => Object.values<any>(item));
  const writer = await signUp('writer');

  expect(operations.filter(({ responses }) => responses[400])).toMatchObject([{ operationId: 'publish' }]);
  expect((await writer('POST /articles', { article: draftOf('Tea') }, { 'idempotency-key': 'a b' })).status).toBe(400);
  expect(document.paths['/api/users'].post.responses[422].content).toEqual({
    'application/json': { schema: { $ref: '#/components/schemas/Errors' } },
  });
});

it('documents where a token is needed, welcome or ignored, and 403 only for what others wrote', async () => {
  const { document } = await startConduit(await emptyDatabase());
  const operations = Object.values<any>(document.paths).flatMap((item) => Object.values<any>(item));
  const securityOf = (path: string) => document.paths[path].get.security ?? document.security;

  expect(Object.keys(document.components.securitySchemes)).toEqual(['tokenAuth']);
  expect(['/api/user', '/api/articles', '/api/tags'].map(securityOf)).toEqual([
    [{ tokenAuth: [] }],
    [{}, { tokenAuth: [] }],
    [],
  ]);
  expect(operations.flatMap(({ responses, operationId }) => (responses[403] ? [operationId] : []))).toEqual([
    'articles_update',
    'articles_remove',
    'comments_remove',
  ]);
});
