import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { type Logger, TenonError } from '@tenon/core';
import { unreadable } from '../errors.js';
import { decode } from './decode.js';
import type { Document } from './document.js';
import { parseDotenv } from './dotenv.js';
import { parseProperties } from './properties.js';
import { parseYaml } from './yaml.js';

const MAX_BYTES = 2 ** 24;
const MAX_LINES_NAMED = 20;

const PARSERS = { '.properties': parseProperties, '.env': parseDotenv, '.yaml': parseYaml, '.yml': parseYaml };
export type Format = keyof typeof PARSERS;

export function formatOf(path: string): Format | undefined {
  const ending = (extname(path) || basename(path)).toLowerCase();
  return Object.hasOwn(PARSERS, ending) ? (ending as Format) : undefined;
}

/** Gives `undefined` if the path leads nowhere, and a clear error for any other failure. */
async function unlessMissing<T>(access: Promise<T>): Promise<T | undefined> {
  try {
    return await access;
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw unreadable(`It cannot be read (${code}). Make it a file that this user may read, or remove it.`, { cause });
  }
}

export async function isDirectory(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() === true;
}

async function bytesOf(path: string): Promise<Buffer | undefined> {
  const stats = await unlessMissing(stat(path));
  if (stats && stats.size > MAX_BYTES) throw unreadable(`It is larger than ${MAX_BYTES} bytes. Split it.`);
  return stats && unlessMissing(readFile(path));
}

function textOf(bytes: Buffer, file: string, logger: Logger): string | undefined {
  return decode(bytes, () => logger.warn({ file }, 'A config file is not UTF-8, and was read as Windows-1252'));
}

/** Gives `undefined` for a missing file. */
export async function readDocuments(
  path: string,
  format: Format,
  variables: ReadonlySet<string>,
  logger: Logger,
): Promise<Document[] | undefined> {
  const bytes = await bytesOf(path);
  if (!bytes) return undefined;
  const text = textOf(bytes, path, logger);
  if (text === undefined) {
    throw unreadable('It is not text, or is UTF-16 that is damaged or has no byte order mark. Save it as UTF-8.');
  }
  const doubts = new Map<string, number[]>();
  function doubt(line: number, message: string): void {
    const lines = doubts.get(message) ?? [];
    if (lines.length < MAX_LINES_NAMED) doubts.set(message, [...lines, line]);
  }
  const documents = await PARSERS[format](text.replace(/\r\n?/g, '\n'), { variables, doubt });
  for (const [message, lines] of doubts) logger.warn({ file: path, lines }, message);
  return documents;
}

/** The files in a directory and the links to files, in order. Gives `undefined` for a missing directory. */
export async function filesIn(directory: string): Promise<string[] | undefined> {
  const names = await unlessMissing(readdir(directory));
  if (!names) return undefined;
  const paths = names.sort().map((name) => join(directory, name));
  const stats = await Promise.all(paths.map((path) => unlessMissing(stat(path))));
  return paths.filter((_, index) => stats[index]?.isFile());
}

/** Reads a directory in which each file is one key. Gives `undefined` if it is missing. */
export async function readDirectory(directory: string, logger: Logger, prefix = ''): Promise<Document[] | undefined> {
  const files = await filesIn(directory);
  if (!files) {
    if (!(await stat(directory).catch(() => undefined))) return undefined;
    throw unreadable('It is not a directory. List the directory that holds it.');
  }
  const values = new Map<string, string>();
  for (const file of files) {
    const bytes = await bytesOf(file).catch((cause: TenonError) => {
      throw new TenonError(cause.code, `${basename(file)}: ${cause.message}`, { cause });
    });
    const text = bytes && textOf(bytes, file, logger);
    if (text !== undefined) values.set(prefix + basename(file), text.replace(/(\r\n|\n|\r)$/, ''));
    // A mounted Secret often holds a key store beside its settings.
    else if (bytes) logger.warn({ file }, 'A file in a config directory is not text, and was skipped');
  }
  return [{ line: 1, values }];
}
