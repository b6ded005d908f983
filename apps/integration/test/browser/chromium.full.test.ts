import { join } from 'node:path';
import { createHandler } from '@tenon/rest';
import { build } from 'esbuild';
import { listen } from 'test-support/apps';
import { openPage } from 'test-support/browser';
import { expect, it } from 'vitest';
import { expectToWork, type Run } from './expectations.js';
import { libraryResource } from './resource.js';

it('RC-57 RC-58 RC-60 CORE-68 the fetch client works in Chromium, and names what that would drop', async (test) => {
  const page = await openPage(test);
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, 'front-end.ts')],
    bundle: true,
    write: false,
    globalName: 'bundle',
    // The built packages, and not the source that the repository's paths lead to.
    tsconfigRaw: {},
  });
  const log: string[] = [];
  const handler = createHandler({ resources: [libraryResource(log)] });
  const url = await listen((request, response) =>
    handler(request, response, () => response.writeHead(200, { 'content-type': 'text/html' }).end('<p>Shop')),
  );
  await page.goto(`${url}/shop/page`);
  await page.addScriptTag({ content: `${outputFiles[0]!.text}; var steps = bundle.frontEnd({ baseUrl: '/' });` });
  const run: Run = (step) => page.evaluate(`steps.${step}()`);

  await expectToWork(run, log);
  expect(await run('forbidden')).toEqual(
    ['cookies', 'origin', 'user-agent'].map((name) => expect.stringMatching(`^TENON_CLIENT_BAD_ARGUMENT: .*"${name}"`)),
  );
  expect(await run('redirects')).toEqual([
    expect.stringMatching(/^TENON_CLIENT_REDIRECT: .*followRedirects/),
    { id: 1, title: 'Emma' },
  ]);
  expect(await run('context')).toEqual([{ a: 'b' }, 'later', {}]);
});
