import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { listen } from './support.js';

const require = createRequire(import.meta.url);
const original = (name: string) => readFileSync(require.resolve(`swagger-ui-dist/${name}`));

const NOTICES = ['LICENSE', 'NOTICE', 'swagger-ui-bundle.js.LICENSE.txt'];
const FILES = ['swagger-ui-bundle.js', 'swagger-ui.css', 'favicon-32x32.png', 'oauth2-redirect.html', ...NOTICES];

it("OAS-54 the build serves the makers' own files, and holds their notices", async () => {
  const { createDocument, createDocumentHandler } = require('../dist/index.js');
  const url = await listen(createDocumentHandler(createDocument([])));

  for (const name of FILES) {
    const served = await (await fetch(`${url}/openapi/ui/${name}`)).arrayBuffer();
    expect(original(name).equals(Buffer.from(served)), name).toBe(true);
  }
  const notices = readFileSync(require.resolve('../dist/THIRD-PARTY-LICENSES.txt'), 'utf8');
  for (const name of NOTICES) expect(notices).toContain(original(name).toString().trim());
});
