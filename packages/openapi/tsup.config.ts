// Builds Swagger UI's files into the package. As a dependency, swagger-ui-dist would bring an install script, which
// fails `pnpm add`, and files that no bundler can follow.
import { writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import type { Options } from 'tsup';
import shared from '../../tsup.config.js';
import { SWAGGER_FILE_TYPES } from './src/http/content-types.js';
import { readSwaggerFile } from './src/http/swagger-files.js';

const textOf = async (name: string): Promise<string> => (await readSwaggerFile(name)).toString().trim();

async function heading(): Promise<string> {
  const { name, version, license } = JSON.parse(await textOf('package.json'));
  return `${name} ${version}, licensed under ${license}\n\n${await textOf('NOTICE')}`;
}

/** The files are compressed, since they go into every bundle of an application, also where the UI is off. */
async function moduleWithFiles(): Promise<string> {
  const files: Record<string, string> = {};
  for (const name of Object.keys(SWAGGER_FILE_TYPES)) {
    files[name] = gzipSync(await readSwaggerFile(name), { level: 9 }).toString('base64');
  }
  // Bundlers keep a comment that begins with "!".
  return `import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
/*! ${await heading()} */
const gzipped = ${JSON.stringify(files)};
export const readSwaggerFile = (name) => promisify(gunzip)(Buffer.from(gzipped[name], 'base64'));`;
}

export default {
  ...shared,
  esbuildPlugins: [
    {
      name: 'embed-swagger-ui',
      setup: ({ onLoad }) =>
        onLoad({ filter: /swagger-files\.ts$/ }, async () => ({ contents: await moduleWithFiles() })),
    },
  ],
  async onSuccess() {
    const notices = await Promise.all([heading(), textOf('LICENSE'), textOf('swagger-ui-bundle.js.LICENSE.txt')]);
    await writeFile('dist/THIRD-PARTY-LICENSES.txt', `${notices.join('\n\n')}\n`);
  },
} satisfies Options;
