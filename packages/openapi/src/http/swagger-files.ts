// The build replaces this module with one that holds the files themselves: see tsup.config.ts.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

/** Gives a file of Swagger UI, as its makers publish it. */
export function readSwaggerFile(name: string): Promise<Buffer> {
  return readFile(createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`));
}
