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
  expect(Object.keys(document.components.securitySchemes)).toEqual(['tokenAuth']);
});
