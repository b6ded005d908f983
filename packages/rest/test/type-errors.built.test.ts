import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from 'test-support/folders';
import { createProgram } from 'test-support/typescript';
import ts from 'typescript';
import { expect, it } from 'vitest';

const folder = scratchFolder();

/** Checks one file against the built packages. */
function check(name: string, code: string) {
  const file = join(folder, `${name}.ts`);
  writeFileSync(file, code);
  const { program } = createProgram([file]);
  const messages = program
    .getSemanticDiagnostics(program.getSourceFile(file))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  return { messages, instantiations: program.getInstantiationCount() };
}

const LIBRARIES = {
  zod: "import { z as s } from 'zod';",
  valibot: "import * as s from 'valibot';",
};
const IMPORTS = "import { contract, GET, implement, type Input, Path } from '@tenon/rest';";

const MISTAKES: [string, string][] = [
  ['implement(Books, { find: () => book });', "Property 'add' is missing"],
  [
    'implement(Books, { find: ({ params }) => ({ ...book, id: params.isbn }), add: () => book });',
    "Property 'isbn' does not exist on type '{ id: number; }'",
  ],
  [
    "implement(Books, { find: () => ({ id: 'a', title: '' }), add: () => book });",
    "Type 'string' is not assignable to type 'number'",
  ],
  ['implement(Books, { find: async () => ({ id: 1 }), add: () => book });', "Property 'title' is missing"],
  ['class A { find() { return book; } } implement(Books, A);', "Property 'add' is missing"],
  [
    "@Path('/') class B { @GET('/{id}', { params }) find(_: Input<{ params: { id: string } }>) {} }",
    "Type 'number' is not assignable to type 'string'",
  ],
  [
    "@Path('/') class C { @GET('/{id}') find(_: Input<{ params: { isbn: string } }>) {} }",
    "Property 'isbn' is missing",
  ],
  ["@Path('/') class D { @GET({ response: Book }) find() { return { id: 1 }; } }", "Property 'title' is missing"],
];

it.each(Object.entries(LIBRARIES))('with %s, each mistake gives one short message that names it', (name, library) => {
  const { messages } = check(
    `mistakes-${name}`,
    `${library} ${IMPORTS}
    const Book = s.object({ id: s.number(), title: s.string() });
    const params = s.object({ id: s.number() });
    const book = { id: 1, title: '' };
    const Books = contract('books', '/books', {
      find: { method: 'GET', path: '/{id}', params, response: Book },
      add: { method: 'POST', body: Book, response: Book },
    });
    implement(Books, { find: () => book, add: ({ body }) => body });
    ${MISTAKES.map(([code]) => code).join('\n')}`,
  );
  expect(messages).toEqual(MISTAKES.map(([, cause]) => expect.stringContaining(cause)));
  for (const message of messages) {
    expect(message).not.toMatch(/Zod|Schema|overload/i);
    expect(message.length, message).toBeLessThan(900);
  }
});

it.each(Object.entries(LIBRARIES))(
  'with %s, the work of checking a contract grows only with its size',
  (name, library) => {
    function instantiationsFor(count: number) {
      const numbers = Array.from({ length: count }, (_, n) => n);
      const endpoints = numbers.map(
        (n) => `e${n}: { method: 'POST', path: '/e${n}/{id}', params: s.object({ id: s.number() }),
        body: s.object({ a${n}: s.string() }), response: s.object({ b${n}: s.string(), id: s.number() }) },`,
      );
      const handlers = numbers.map((n) => `e${n}: ({ params, body }) => ({ b${n}: body.a${n}, id: params.id }),`);
      const code = `${library} ${IMPORTS}
      const Large = contract('large', '/', { ${endpoints.join('\n')} });
      implement(Large, { ${handlers.join('\n')} });`;
      const { messages, instantiations } = check(`large-${name}-${count}`, code);
      expect(messages).toEqual([]);
      return instantiations;
    }
    const [half, whole] = [instantiationsFor(100), instantiationsFor(200)];
    expect(whole).toBeLessThan(2.05 * half);
    // The compiler gives up at five million.
    expect(whole).toBeLessThan(500_000);
  },
);
