import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { batchSource, createGraphQLHandler, query, t } from '@tenon/graphql';
import express from 'express';

const Shelf = t.entity('Shelf', { id: t.int.nonNull(), label: t.string.nonNull() });
const Book = t.entity('Book', { title: t.string.nonNull() });

const shelves = [
  { id: 1, label: 'Novels' },
  { id: 2, label: 'Epics' },
];
const books = [
  { shelfId: 1, title: 'Emma' },
  { shelfId: 2, title: 'Iliad' },
];

const library = {
  shelves: query(t.list(Shelf.nonNull()).nonNull(), () => shelves),
  books: batchSource(Shelf, t.list(Book.nonNull()), (parents) => {
    console.log(`One call for ${parents.length} shelves`); // => One call for 2 shelves
    return parents.map(({ id }) => books.filter(({ shelfId }) => shelfId === id));
  }),
};

const server = express()
  .use(createGraphQLHandler({ apis: [library] }))
  .listen(0, '127.0.0.1');
await once(server, 'listening');
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;

const result = await (await fetch(`${url}?query={shelves{books{title}}}`)).text();
console.log(result); // => {"data":{"shelves":[{"books":[{"title":"Emma"}]},{"books":[{"title":"Iliad"}]}]}}

server.close();
