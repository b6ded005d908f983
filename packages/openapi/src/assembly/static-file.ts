import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Logger, TenonError } from '@tenon/core';
import { encodingOf } from '@tenon/core/support';

const NAMES = ['openapi.yaml', 'openapi.yml', 'openapi.json'];

export function findStaticFile(resourceDirectory: string, logger: Logger): string | undefined {
  const candidates = NAMES.map((name) => resolve(resourceDirectory, 'META-INF', name));
  const [used, ...ignored] = candidates.filter((path) => existsSync(path));
  if (ignored.length > 0) logger.warn({ used, ignored }, 'There are several OpenAPI files, and only the first is used');
  return used;
}

export async function readStaticFile(path: string): Promise<unknown> {
  try {
    return await parseText(decode(await readFile(path)), path);
  } catch (cause) {
    // The lines after the first quote the file.
    const reason = String(cause instanceof Error ? cause.message : cause).replace(/:?\n.*/s, '');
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

async function parseText(text: string, path: string): Promise<unknown> {
  if (/\.json$/i.test(path)) return JSON.parse(text);
  const { parseDocument, isScalar } = await import('yaml');
  const yaml = parseDocument(text.replace(/\r\n?/g, '\n'), { merge: true });
  if (yaml.errors[0]) throw yaml.errors[0];
  // People write `version: 1.10`, which YAML takes for the number 1.1.
  const version = yaml.getIn(['info', 'version'], true);
  if (isScalar(version) && typeof version.value === 'number') version.value = version.source;
  // Fails for an anchor that contains itself.
  return JSON.parse(JSON.stringify(yaml.toJS({ maxAliasCount: 10_000 }) ?? {}));
}
