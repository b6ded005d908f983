import { get } from 'node:http';
import { createDocument, createDocumentHandler } from '@tenon/openapi';
import express from 'express';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { Books, listen } from './support.js';

const document = createDocument([Books], { info: { title: 'no', version: '1.0', summary: 'true' } });

/** Unlike fetch, it adds no Accept header and leaves the path as it is. */
const raw = (url: string, path: string, headers = {}) =>
  new Promise<any>((resolve) => get(url, { path, headers }, (response) => resolve(response.resume())));

it.each([
  [undefined, 'yaml'],
  ['*/*', 'yaml'],
  ['application/*, text/html', 'yaml'],
  ['application/json', 'json'],
  ['application/JSON;q=0.1, */*', 'json'],
  ['application/json;q=0', 'yaml'],
  ['application/json-seq, application/json;q=0.9', 'json'],
  ['application/yaml, application/json', 'json'],
  ['application/json;q=0.5, text/yaml', 'yaml'],
])('OAS-40 Accept: %s gives %s', async (accept, format) => {
  const { headers } = await raw(await listen(createDocumentHandler(document)), '/openapi', accept ? { accept } : {});
  expect(headers).toMatchObject({ 'content-type': `application/${format}`, vary: 'Accept' });
});

it('OAS-41 the format in the query beats Accept, and both formats hold the same data', async () => {
  const url = `${await listen(createDocumentHandler(document))}/openapi`;
  const yaml = await (await fetch(`${url}?format=Yaml`, { headers: { accept: 'application/json' } })).text();
  expect([parse(yaml), parse(yaml, { version: '1.1' })]).toEqual([document, document]);
  expect(yaml).toContain('"200":');
  expect(yaml).not.toMatch(/[:-] [&*]/);
  expect(await (await fetch(`${url}?format=JSON`)).json()).toEqual(document);
  expect((await fetch(`${url}?format=xml`)).status).toBe(400);
});

it('OAS-39 answers HEAD and conditional requests, refuses other methods, and passes other paths on', async () => {
  const url = await listen(
    express().use(createDocumentHandler(document), (_: any, response: any) => response.end('next')),
  );
  const [full, head] = [await fetch(`${url}/openapi`), await fetch(`${url}/openapi`, { method: 'HEAD' })];
  expect(head.headers.get('content-length')).toBe(String((await full.arrayBuffer()).byteLength));
  expect([full.status, head.status, await head.text()]).toEqual([200, 200, '']);
  for (const name of ['content-type', 'vary', 'etag']) expect(head.headers.get(name)).toBe(full.headers.get(name));
  expect((await raw(url, '/openapi', { 'if-none-match': full.headers.get('etag') })).statusCode).toBe(304);
  const post = await fetch(`${url}/openapi`, { method: 'POST' });
  expect([post.status, post.headers.get('allow')]).toEqual([405, 'GET, HEAD']);
  expect(await (await fetch(`${url}/openapis`)).text()).toBe('next');
});

it.each(['/api/doc/ui', '/api/doc/ui/', '/api/doc-ui'])(
  'OAS-42 from %s, all that the page loads is local and under the stripped prefix',
  async (path) => {
    const handler = createDocumentHandler(document, { path: '/api/doc' });
    const url = await listen((request, response) => {
      if (!request.url!.startsWith('/edge/')) return void response.writeHead(502).end();
      request.url = request.url!.slice('/edge'.length);
      handler(request, response);
    });
    const page = await fetch(`${url}/edge${path}`);
    const links = [...(await page.text()).matchAll(/(?:src|href)="(.*?)"/g)];
    const bodies: Record<string, string> = {};
    expect(links).toHaveLength(6);
    for (const [, link] of links) {
      const target = new URL(link!, page.url);
      expect(target.href.startsWith(`${url}/edge/api/doc`)).toBe(true);
      const response = await fetch(target);
      expect(response.status).toBe(200);
      bodies[target.pathname.split('/').pop()!] = await response.text();
    }
    expect(bodies['start.js']).toContain('validatorUrl: null');
  },
);

it('OAS-42 the UI is at /openapi/ui, and any other path below it is not found', async () => {
  const url = await listen(express().use(createDocumentHandler(document), (_: any, response: any) => response.end()));
  expect((await fetch(`${url}/openapi-ui`)).url).toBe(`${url}/openapi/ui`);
  for (const name of ['package.json', 'index.html', '../ui/index.css', '..%2fpackage.json', 'constructor']) {
    expect((await raw(url, `/openapi/ui/${name}`)).statusCode).toBe(404);
  }
});

it('OAS-44 shows markup in the title as text', async () => {
  const url = await listen(createDocumentHandler(document, { title: '</title><b>' }));
  expect(await (await fetch(`${url}/openapi/ui`)).text()).toContain('<title>&#60;/title&#62;&#60;b&#62;</title>');
});

it('refuses what is no document, and a path that cannot be served', () => {
  expect(() => createDocumentHandler([Books] as any)).toThrow('createDocument()');
  for (const path of ['/', '/a b', '/a/../b']) expect(() => createDocumentHandler(document, { path })).toThrow('path');
});

it('OAS-41 other origins may read the document only if they are allowed', async () => {
  const ask = async (origins: string[] | undefined, origin: string) =>
    (await raw(await listen(createDocumentHandler(document, { origins })), '/openapi', { origin })).headers;
  const [portal, other, allow] = ['https://portal.test', 'https://other.test', 'access-control-allow-origin'];
  expect(await ask(undefined, portal)).not.toHaveProperty(allow);
  expect(await ask([portal], other)).not.toHaveProperty(allow);
  expect(await ask([portal], portal)).toMatchObject({ [allow]: portal, vary: 'Accept, Origin' });
  expect(await ask(['*'], other)).toMatchObject({ [allow]: '*' });
  expect(() => createDocumentHandler(document, { origins: [`${portal}/`] })).toThrow('no path');
});

it('OAS-12 OAS-39 a prefix appears once, as the root server, unless servers are declared', async () => {
  const declared = createDocument([Books], { servers: [{ url: '/mine' }] });
  const url = await listen(
    express()
      .use(['/api', '/tenants/:name'], createDocumentHandler(document))
      .use('/declared', createDocumentHandler(declared))
      .use(createDocumentHandler(document, { prefix: '/v2' }))
      .use(createDocumentHandler(document, { path: '/plain' })),
  );
  const served = async (path: string) => (await fetch(`${url}${path}?format=json`)).json();
  expect(await served('/api/openapi')).toEqual({ ...document, servers: [{ url: '/api' }] });
  expect(await served('/tenants/a/openapi')).toEqual({ ...document, servers: [{ url: '/tenants/a' }] });
  expect(await served('/openapi')).toEqual({ ...document, servers: [{ url: '/v2' }] });
  expect(await served('/declared/openapi')).toEqual(declared);
  expect(await served('/plain')).toEqual(document);
});
