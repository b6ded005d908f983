import { once } from 'node:events';
import { createServer, type RequestListener, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createDocument, createDocumentHandler } from '@tenon/openapi';
import express from 'express';
import type { Page } from 'playwright-core';
import { openPage } from 'test-support/browser';
import { freePortPair } from 'test-support/ports';
import { expect, it, onTestFinished, type TestContext } from 'vitest';
import { Shop, startShop } from './shop.js';

async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** A proxy that takes `/edge` off, and tells the service nothing of it. */
async function proxyTo(target: string) {
  const url = await listen((incoming, outgoing) => {
    if (!incoming.url!.startsWith('/edge/')) return void outgoing.writeHead(502).end();
    const options = { method: incoming.method, headers: incoming.headers, agent: false };
    const forwarded = request(target + incoming.url!.slice('/edge'.length), options, (answer) => {
      answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers));
    });
    incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
  });
  return `${url}/edge`;
}

/** A page that notes every request, and lets none go beyond loopback. */
async function watchedPage(test: TestContext) {
  const page = await openPage(test);
  const requests: string[] = [];
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('request', (sent) => /^http/.test(sent.url()) && requests.push(`${sent.method()} ${sent.url()}`));
  await page.route(/^https?:\/\/(?!127\.0\.0\.1:)/, (route) => route.abort());
  const outside = (base: string) => requests.filter((line) => !line.includes(` ${base}/`));
  return { page, requests, errors, outside };
}

async function tryOut(page: Page, operationId: string, fill?: (block: ReturnType<Page['locator']>) => Promise<void>) {
  const block = page.locator(`#operations-default-${operationId}`);
  await block.locator('.opblock-summary-control').click();
  await block.getByRole('button', { name: 'Try it out' }).click();
  await fill?.(block);
  await block.getByRole('button', { name: 'Execute' }).click();
  const row = block.locator('.live-responses-table tbody');
  return `${await row.locator('.response-col_status').innerText()} ${await row.locator('pre').first().innerText()}`;
}

const titleOf = (page: Page) => page.locator('.info .title').innerText();

it('OAS-42 "Try it out" works with a token, and no request leaves the application', async (test) => {
  const { url, token } = await startShop();
  const { page, errors, outside } = await watchedPage(test);
  await page.goto(`${url}/openapi/ui`);
  await page.getByRole('button', { name: 'Authorize' }).click();
  await page.locator('.modal-ux input').fill(token);
  await page.locator('.modal-ux button.authorize').click();
  await page.locator('.modal-ux button.btn-done').click();

  // The example that the page offers is a valid body as it stands.
  expect(await tryOut(page, 'add')).toMatch(/^201 .*"published": "2024-01-31T12:00:00Z"/s);
  const uploaded = await tryOut(page, 'upload', (block) =>
    block
      .locator('input[type=file]')
      .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('art') }),
  );
  expect(uploaded).toBe('200 "string a.txt art"');
  expect(await tryOut(page, 'rate')).toBe('200 "1 string"');
  expect(await page.locator('body').innerText()).not.toContain('9007199254740991');
  expect([await page.title(), errors, outside(url)]).toEqual(['Shop', [], []]);
});

it('OAS-48 behind a proxy that strips a prefix, the page, its document and "Try it out" stay under it', async (test) => {
  const edge = await proxyTo((await startShop({ 'mp.openapi.extensions.path': '/meta/spec' })).url);
  const { page, errors, outside } = await watchedPage(test);
  for (const path of ['/meta/spec/ui', '/meta/spec/ui/', '/meta/spec-ui']) {
    await page.goto(edge + path);
    expect(await tryOut(page, 'shelves')).toMatch(/^200 .*inner/s);
  }
  expect([errors, outside(edge)]).toEqual([[], []]);
});

it('OAS-12 a mount prefix and a proxy prefix each appear once in a call', async (test) => {
  const api = express.Router().get('/books/shelves', (_, response) => void response.json('mounted'));
  const edge = await proxyTo(await listen(express().use('/api', createDocumentHandler(createDocument([Shop])), api)));
  const { page, outside } = await watchedPage(test);
  await page.goto(`${edge}/api/openapi/ui`);
  expect([await tryOut(page, 'shelves'), outside(`${edge}/api`)]).toEqual(['200 "mounted"', []]);
});

it('OAS-45 the browser probes each API on every load, and lists those that fail as unavailable', async (test) => {
  const asked: string[] = [];
  let isUp = false;
  const handler = createDocumentHandler(createDocument([], { info: { title: 'Stock' } }), { origins: ['*'] });
  const other = await listen((incoming, response) => {
    asked.push(
      `${incoming.method} ${incoming.url} ${/Chrome/.test(incoming.headers['user-agent']!) ? 'browser' : 'server'}`,
    );
    if (incoming.url === '/openapi' && !isUp) response.writeHead(503, { 'access-control-allow-origin': '*' }).end();
    else handler(incoming, response);
  });
  const { url } = await startShop({
    'openapi.ui.urls': `Billing=${other}/openapi, <b>Shop</b>=/openapi, Stock=${other}/openapi?format=json`,
    'openapi.ui.yamlUrl': '/unused',
  });
  const { page, errors, requests } = await watchedPage(test);
  const options = () =>
    page
      .locator('.apis option')
      .evaluateAll((all: any[]) => all.map((one) => [one.text, one.disabled, one.parentNode.label ?? null]));

  await page.goto(`${url}/openapi/ui`);
  expect(await titleOf(page)).toContain('Shop');
  expect(await options()).toEqual([
    ['<b>Shop</b>', false, null],
    ['Stock', false, null],
    ['Billing', true, 'Unavailable'],
  ]);
  expect(asked.toSorted()).toEqual(['HEAD /openapi browser', 'HEAD /openapi?format=json browser']);

  isUp = true;
  await page.getByLabel('API').selectOption('Stock');
  await page.waitForURL(/api=Stock/);
  expect(await titleOf(page)).toContain('Stock');
  expect(await options()).toEqual(['Billing', '<b>Shop</b>', 'Stock'].map((name) => [name, false, null]));
  expect([errors, requests.filter((line) => line.includes('unused'))]).toEqual([[], []]);
});

it('OAS-44 the page has the configured title and document, and markup in them stays text', async (test) => {
  const other = await listen(
    createDocumentHandler(createDocument([], { info: { title: 'Elsewhere' } }), { origins: ['*'] }),
  );
  const markup = `"'></title></div><b id="marked">&amp;`;
  const { url } = await startShop({
    'openapi.ui.title': markup,
    'openapi.ui.yamlUrl': `${other}/openapi?note=${markup}`,
  });
  const { page, errors } = await watchedPage(test);
  await page.goto(`${url}/openapi/ui`);
  expect(await titleOf(page)).toContain('Elsewhere');
  expect([await page.title(), await page.locator('#marked').count(), errors]).toEqual([markup, 0, []]);
});

it('on a management port, "Try it out" calls the port of the API, and is off if that is not known', async (test) => {
  const port = await freePortPair();
  const origins = `http://127.0.0.1:${port + 1}`;
  const known = await startShop({ 'server.port': port, 'management.port': port + 1, 'server.cors.origins': origins });
  const { page, outside } = await watchedPage(test);
  await page.goto(`${known.managementUrl}/openapi/ui`);
  expect(await tryOut(page, 'shelves')).toMatch(/^200 .*inner/s);
  expect(outside(known.managementUrl)).toEqual([`GET ${known.url}/books/shelves`]);

  await page.goto(`${(await startShop({ 'management.port': 0 })).managementUrl}/openapi/ui`);
  await page.locator('#operations-default-shelves .opblock-summary-control').click();
  await page.locator('.responses-wrapper').waitFor();
  expect(await page.getByRole('button', { name: 'Try it out' }).count()).toBe(0);
  expect(await page.locator('.notice').innerText()).toContain('Set "server.port"');
});
