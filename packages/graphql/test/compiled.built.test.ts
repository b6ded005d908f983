import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from 'test-support/folders';
import { runNode } from 'test-support/programs';
import { compile } from 'test-support/typescript';
import { expect, it } from 'vitest';

const scratch = scratchFolder();

const PROGRAM = `
import { createServer } from 'node:http';
import { BatchSource, createGraphQLHandler, GraphQLApi, Name, Query, type ResultOf, t } from '@tenon/graphql';

export const Shelf = t.entity('Shelf', { id: t.int.nonNull(), labels: t.list(t.string) });

@GraphQLApi()
export class Library {
  @Name('all')
  @Query(t.list(Shelf))
  shelves() {
    return [{ id: 1 }, { id: 2 }];
  }

  @BatchSource(Shelf, t.int)
  size(shelves: ResultOf<typeof Shelf>[]) {
    return shelves.map(({ id }) => id * 10);
  }
}

const server = createServer(createGraphQLHandler({ apis: [Library] })).listen(0, '127.0.0.1', async () => {
  const response = await fetch('http://127.0.0.1:' + Object(server.address()).port + '/graphql?query={all{size}}');
  console.log(await response.text());
  server.close();
});
`;

it('works under experimentalDecorators, in a program that emits declarations for its types', async () => {
  const file = join(scratch, 'library.ts');
  writeFileSync(file, PROGRAM);

  expect(compile([file], { experimentalDecorators: true, declaration: true })).toBe('');

  const result = await runNode(['library.js'], { cwd: scratch });
  expect(result).toMatchObject({ code: 0, stdout: '{"data":{"all":[{"size":10},{"size":20}]}}\n' });
});
