import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Logger, TenonError } from '@tenon/core';
import { encodingOf, isDeeperThan, messageOf, parseOpenApiYaml } from '@tenon/core/support';

const NAMES = ['openapi.yaml', 'openapi.yml', 'openapi.json'];
/** All that works on a document recurses. */
const MAX_DEPTH = 256;
const TOO_DEEP = `it is nested more than ${MAX_DEPTH} deep, or an anchor contains itself`;

export function findStaticFile(resourceDirectory: string, logger: Logger): string | undefined {
  const candidates = NAMES.map((name) => resolve(resourceDirectory, 'META-INF', name));
  const [used, ...ignored] = candidates.filter((path) => existsSync(path));
  if (ignored.length > 0) logger.warn({ used, ignored }, 'There are several OpenAPI files, and only the first is used');
  return used;
}

export async function readStaticFile(path: string): Promise<unknown> {
  try {
    const text = decode(await readFile(path));
    const document: unknown = /\.json$/i.test(path) ? JSON.parse(text) : parseOpenApiYaml(text, await import('yaml'));
    if (isDeeperThan(MAX_DEPTH, document)) throw new Error(TOO_DEEP);
    return document;
  } catch (cause) {
    const message = cause instanceof RangeError ? TOO_DEEP : messageOf(cause);
    // The lines after the first quote the file.
    const reason = message.replace(/:?\n.*/s, '');
    throw new TenonError('TENON_OPENAPI_BAD_DOCUMENT', `It cannot be read: ${reason}`, { cause });
  }
}

function decode(bytes: Buffer): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new Error('it is not valid Unicode text. Save it as UTF-8.', { cause });
  }
}
