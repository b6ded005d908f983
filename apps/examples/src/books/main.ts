import { serveBooks } from './service.js';

const server = await serveBooks(0);
const url = `${server.url}/books`;

const added = await fetch(url, {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ title: 'Emma', author: 'Austen, Jane' }),
});
console.log(added.status, added.headers.get('location') === `${url}/1`); // => 201 true

const csv = await fetch(url, { headers: { accept: 'text/csv' } });
console.log((await csv.text()).split('\r\n')[1]); // => 1,Emma,"Austen, Jane"

console.log((await fetch(`${url}/2`)).status); // => 404

await server.close();
