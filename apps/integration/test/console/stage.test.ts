import { devConsole } from '@tenon/console';
import { contract, createApp } from '@tenon/core';
import { health } from '@tenon/health';
import { openapi } from '@tenon/openapi';
import { HttpServer, implement, rest } from '@tenon/rest';
import { silent } from 'test-support/apps';
import { expect, it, onTestFinished, vi } from 'vitest';

const books = implement(contract('books', '/books', { list: { method: 'GET' } }), { list: () => [] });

async function startWith(settings: Record<string, string>) {
  const logger = { ...silent, warn: vi.fn() };
  const modules = [rest({ resources: [books], port: 0 }), openapi(), health(), devConsole()];
  const app = createApp({ modules, defaults: settings, logger });
  onTestFinished(() => app.stop());
  await app.start();
  const paths = ['/openapi/ui', '/openapi-ui/', '/health/ui', '/console'];
  const answers = await Promise.all(paths.map((path) => fetch(app.get(HttpServer).url + path)));
  return {
    shown: paths.filter((_, index) => answers[index]!.status !== 404),
    warnings: logger.warn.mock.calls.map(([, message]) => message),
  };
}

const PAGES = ['/openapi/ui', '/openapi-ui/', '/health/ui'];

it.each([
  ['prod', []],
  ['production', []],
  ['dev', PAGES],
  ['staging', PAGES],
])('CON-27 OAS-56 the stage %s shows %j, and never the console', async (stage, shown) => {
  expect(await startWith({ 'project.stage': stage })).toEqual({ shown, warnings: [] });
});

it('CON-27 the dev profile shows the console under any stage', async () => {
  expect((await startWith({ 'project.stage': 'prod', 'mp.config.profile': 'dev' })).shown).toContain('/console');
});

it('OAS-56 warns of each page that an unknown stage turns on, with its key', async () => {
  const { shown, warnings } = await startWith({ 'project.stage': 'prodution' });
  expect(shown).toEqual(PAGES);
  expect(warnings.map((text) => /\w+\.ui\.enabled/.exec(text)?.[0]).sort()).toEqual([
    'health.ui.enabled',
    'openapi.ui.enabled',
  ]);
});
