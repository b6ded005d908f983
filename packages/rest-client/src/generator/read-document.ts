import { createReadStream } from 'node:fs';
import { ByteCollector, encodingOf, isDeeperThan, parseOpenApiYaml } from '@tenon/core/support';
import * as yaml from 'yaml';
import { badDocument, isObject, type Json, shownAs } from './document.js';

const LARGEST_BYTES = 256 * 2 ** 20;
const TIMEOUT_MS = 60_000;
/** The translation recurses. */
const MAX_DEPTH = 256;
const TOO_DEEP = `it is nested more than ${MAX_DEPTH} deep, or an anchor contains itself.`;

/** @throws {TenonError} `TENON_CLIENT_BAD_DOCUMENT` unless the source holds OpenAPI 3.0 or 3.1. */
export async function readDocument(source: string): Promise<Json> {
  const isUrl = /^https?:\/\//i.test(source);
  // Credentials and the query may be secrets.
  const shown = isUrl ? source.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//') : source;
  let document: unknown;
  try {
    document = dataOf(textOf(await bytesOf(isUrl ? await download(source) : createReadStream(source))));
    if (isDeeperThan(MAX_DEPTH, document)) throw new Error(TOO_DEEP);
  } catch (error) {
    const { message, cause } = error as Error;
    const reason = error instanceof RangeError ? TOO_DEEP : (cause instanceof Error && cause.message) || message;
    throw badDocument(`${shown} cannot be read: ${reason.replaceAll(source, shown).replace(/:?\n.*/s, '')}`);
  }
  if (!isObject(document) || (document.openapi ?? document.swagger) === undefined) {
    throw badDocument(`${shown} is no OpenAPI document, since it has no "openapi" member.`);
  }
  if (/^3\.[01](\.|$)/.test(shownAs(document.openapi)) || document.openapi === 3) return document;
  throw badDocument(
    `${shown} has version ${shownAs(document.openapi ?? document.swagger)}. Convert it to OpenAPI 3.0 or 3.1.`,
  );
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
    if (size > LARGEST_BYTES) throw new Error('it is larger than 256 MiB.');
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
    if (/^\s*[{/]/.test(text)) throw error;
    return parseOpenApiYaml(text, yaml);
  }
}
