import { createReadStream, readFileSync, statSync } from 'node:fs';
import { TenonError } from '@tenon/core';
import { ByteCollector, encodingOf, isDeeperThan, parseOpenApiYaml } from '@tenon/core/support';
import * as yaml from 'yaml';
import { isObject, type Json, shownAs } from './json.js';

const LARGEST_BYTES = 256 * 2 ** 20;
const TIMEOUT_MS = 60_000;
/** The translation recurses. */
const MAX_DEPTH = 256;
const TOO_DEEP = `it is nested more than ${MAX_DEPTH} deep, or an anchor contains itself.`;
const TOO_LARGE = 'it is larger than 256 MiB.';

export const badDocument = (message: string): TenonError => new TenonError('TENON_CLIENT_BAD_DOCUMENT', message);

export const isUrl = (source: string): boolean => /^https?:\/\//i.test(source);

/** @throws {TenonError} `TENON_CLIENT_BAD_DOCUMENT` unless the source holds OpenAPI 3.0, 3.1 or 3.2. */
export async function readDocument(source: string): Promise<Json> {
  // Credentials and the query may be secrets.
  const shown = isUrl(source) ? source.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//') : source;
  let document: unknown;
  try {
    document = parse(await bytesOf(isUrl(source) ? await download(source) : createReadStream(source)));
  } catch (error) {
    throw badDocument(`${shown} cannot be read: ${reasonOf(error, (text) => text.replaceAll(source, shown))}`);
  }
  if (!isObject(document) || (document.openapi ?? document.swagger) === undefined) {
    throw badDocument(`${shown} is no OpenAPI document, since it has no "openapi" member.`);
  }
  if (/^3\.[012](\.|$)/.test(shownAs(document.openapi)) || document.openapi === 3) return document;
  throw badDocument(
    `${shown} has version ${shownAs(document.openapi ?? document.swagger)}. Convert it to OpenAPI 3.0, 3.1 or 3.2.`,
  );
}

/** The files that a document refers to, which have one size limit between them. */
export class ReferencedFiles {
  #size = 0;

  /** @throws {Error} with a message that completes "It cannot be read: ". */
  read(path: string): unknown {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats) throw new Error('it does not exist.');
      // A pipe or a device might never end.
      if (!stats.isFile()) throw new Error('it is no regular file.');
      if (this.#size + stats.size > LARGEST_BYTES) throw new Error(`with the other files, ${TOO_LARGE}`);
      this.#size += stats.size;
      const bytes = readFileSync(path);
      const data = parse(bytes);
      // An empty YAML file is read as an object, which would pass for the schema of any value.
      const isEmpty = Object.keys(data ?? {}).length === 0 && !bytes.includes('{') && !bytes.includes('[');
      if (typeof data !== 'object' || isEmpty) throw new Error('it holds no JSON or YAML object.');
      return data;
    } catch (error) {
      throw new Error(reasonOf(error));
    }
  }
}

function reasonOf(error: unknown, redact = (text: string): string => text): string {
  const { message, cause } = error as Error;
  const reason = error instanceof RangeError ? TOO_DEEP : (cause instanceof Error && cause.message) || message;
  return redact(reason).replace(/:?\n.*/s, '');
}

function parse(bytes: Buffer): unknown {
  const data = dataOf(textOf(bytes));
  if (isDeeperThan(MAX_DEPTH, data)) throw new Error(TOO_DEEP);
  return data;
}

async function download(url: string): Promise<AsyncIterable<Uint8Array> | Uint8Array[]> {
  const headers = { accept: 'application/json, application/yaml;q=0.9, */*;q=0.1' };
  const response = await fetch(url, { headers, signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.ok) return response.body ?? [];
  await response.body?.cancel();
  throw new Error(`the server answered ${response.status}. If it needs credentials, download the document first.`);
}

async function bytesOf(chunks: AsyncIterable<Uint8Array> | Uint8Array[]): Promise<Buffer> {
  const received = new ByteCollector();
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > LARGEST_BYTES) throw new Error(TOO_LARGE);
    received.add(chunk);
  }
  return received.take();
}

function textOf(bytes: Buffer): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new Error('its text is neither UTF-8 nor UTF-16. Save it as UTF-8.');
  }
}

function dataOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // YAML would take a comment in JSON for a part of the next key, and lose that member without a word.
    if (/^\s*(\{|\/[/*])/.test(text)) throw error;
    return parseOpenApiYaml(text, yaml);
  }
}
