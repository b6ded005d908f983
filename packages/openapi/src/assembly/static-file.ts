import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Logger, TenonError } from '@tenon/core';
import { encodingOf, isDeeperThan, messageOf, withoutVariables } from '@tenon/core/support';

const NAMES = ['openapi.yaml', 'openapi.yml', 'openapi.json'];
/** If either is set, for whatever purpose, the library prints all that it reads. */
const TRACE_SWITCHES = ['LOG_STREAM', 'LOG_TOKENS'];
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
    const document: unknown = /\.json$/i.test(path) ? JSON.parse(text) : await parseYaml(text);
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

async function parseYaml(text: string): Promise<unknown> {
  const { parseDocument, isScalar, LineCounter, visit } = await import('yaml');
  const lineCounter = new LineCounter();
  function refuse(reason: string, offset = 0): never {
    const { line, col } = lineCounter.linePos(offset);
    throw new Error(`${reason} at line ${line}, column ${col}`);
  }
  // The library compares each pair of keys, and quotes the whole line for each error: both take quadratic time.
  const options = { merge: true, uniqueKeys: false, prettyErrors: false, lineCounter };
  const yaml = withoutVariables(TRACE_SWITCHES, () => parseDocument(text.replace(/\r\n?/g, '\n'), options));
  const [fault] = yaml.errors;
  if (fault) refuse(fault.code === 'RESOURCE_EXHAUSTION' ? TOO_DEEP : fault.message, fault.pos[0]);
  visit(yaml, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        if (seen.has(key.value)) refuse('Map keys must be unique', key.range?.[0]);
        seen.add(key.value);
      }
    },
  });
  // People write `version: 1.10`, which YAML takes for the number 1.1.
  const version = yaml.getIn(['info', 'version'], true);
  if (isScalar(version) && typeof version.value === 'number') version.value = version.source;
  // Fails for an anchor that contains itself.
  return JSON.parse(JSON.stringify(yaml.toJS({ maxAliasCount: 10_000 }) ?? {}));
}
