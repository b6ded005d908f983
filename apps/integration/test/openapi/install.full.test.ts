import { readdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { requireCondaProgram } from 'test-support/installed';
import { expect, it } from 'vitest';
import { tarballOf } from '../support/packed.js';
import { commandTimeoutMs, outsideFolder, run, userEnvironment } from '../support/user-commands.js';

const folder = outsideFolder();

const PROGRAM = `
import { createServer } from 'node:http';
import { createDocument, createDocumentHandler } from '@tenon/openapi';

const server = createServer(createDocumentHandler(createDocument([]))).listen(0, '127.0.0.1', async () => {
  const response = await fetch('http://127.0.0.1:' + server.address().port + '/openapi/ui/swagger-ui-bundle.js');
  console.log(response.status, (await response.text()).includes('SwaggerUIBundle'));
  server.close().closeAllConnections();
});
`;

it('OAS-54 pnpm 12 adds the package, which then serves Swagger UI', { timeout: commandTimeoutMs }, async (test) => {
  const node = requireCondaProgram(test, 'node', 'nodejs');
  const env = { ...userEnvironment, PATH: dirname(node) + delimiter + userEnvironment.PATH };
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  writeFileSync(join(folder, 'main.mjs'), PROGRAM);
  const tarballs = await Promise.all(['core', 'openapi'].map(tarballOf));

  // It fails if any package has an install script.
  await run('npx', ['--yes', 'pnpm@12.30.1', 'add', ...tarballs], folder, env);

  expect(readdirSync(join(folder, 'node_modules/.pnpm')).filter((name) => /scarf|swagger/.test(name))).toEqual([]);
  expect(await run(node, ['main.mjs'], folder, env)).toBe('200 true\n');
});
