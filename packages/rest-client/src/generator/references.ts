import { posix } from 'node:path';
import { unescape as decodePercents } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Json, objectOf, stringOf } from './json.js';
import { isUrl, ReferencedFiles } from './read-document.js';

/** An element of the document, or of one of its files. */
export interface Target {
  readonly value: unknown;
  /** A URL without a fragment. */
  readonly file: string;
  readonly keys: readonly string[];
}

/** A pointer may lead through other references, and so in a circle. */
const MAX_DETOURS = 32;

const keysOf = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((key) => decodePercents(key).replaceAll('~1', '/').replaceAll('~0', '~'));

/** The fragment is kept from the URL parser, which would drop characters of a name. */
function resolve(ref: string, base: string): { address: string; fragment: string } {
  const [, given = '', fragment = ''] = /^([^#]*)#?(.*)$/s.exec(ref) ?? [];
  return { address: given === '' ? base : (URL.parse(given, base)?.href ?? given), fragment };
}

function absolute(ref: string, base: string): string {
  const { address, fragment } = resolve(ref, base);
  return `${address}#${fragment}`;
}

/**
 * Finds what a `$ref` leads to. A file is read when it is first needed, and its references are then made absolute, so
 * that an element means the same wherever it is used. Nothing is downloaded, and a downloaded document opens no file.
 */
export class References {
  /** The URL of the document that the command was given. */
  readonly entry: string;
  /** By the URL of a file, a `$self`, an `$id` or an `$anchor`. */
  readonly #named = new Map<string, Target>();
  readonly #found = new Map<string, Target>();
  /** Why a file could not be read, by its URL. */
  readonly #faults = new Map<string, string>();
  readonly #files = new ReferencedFiles();

  constructor(root: Json, location: string | undefined) {
    if (location === undefined) this.entry = 'tenon:/openapi';
    else this.entry = isUrl(location) ? new URL(location.replace(/#.*/s, '')).href : pathToFileURL(location).href;
    this.#add(root, this.entry);
  }

  targetOf(ref: string): Target | undefined {
    const known = this.#found.get(ref);
    if (known) return known;
    const { address } = resolve(ref, this.entry);
    this.#read(address);
    const target = this.#lookUp(ref, new Set());
    if (target) this.#found.set(ref, target);
    return target;
  }

  /** Completes "A reference ...", for one without a target. */
  faultOf(ref: string): string {
    const { address } = resolve(ref, this.entry);
    if (this.#named.has(address)) return 'leads nowhere, so its target is unknown.';
    const fault = this.#faults.get(address);
    if (fault) return `leads to another file, which cannot be read: ${fault}`;
    return isUrl(this.entry)
      ? 'leads out of a downloaded document, and is not followed. Save all its files, and pass the main one.'
      : 'leads to a URL, which is not fetched. Save that file, and refer to it by its path.';
  }

  /** With a file's path relative to the document. */
  shown(ref: string): string {
    if (!ref.startsWith('file:') || !this.entry.startsWith('file:')) return ref;
    const { address, fragment } = resolve(ref, this.entry);
    const path = address === this.entry ? '' : posix.relative(posix.dirname(this.entry), address);
    return decodePercents(path) + (fragment && `#${fragment}`);
  }

  #lookUp(ref: string, detours: Set<string> | undefined): Target | undefined {
    const { address, fragment } = resolve(ref, this.entry);
    if (fragment !== '' && !fragment.startsWith('/')) return this.#named.get(`${address}#${fragment}`);
    let at = this.#named.get(address);
    for (const key of keysOf(fragment)) {
      // `components.schemas`, for one, is often a reference to a file.
      while (at && !Object.hasOwn(Object(at.value), key)) {
        const detour = stringOf(objectOf(at.value).$ref);
        if (!detour || !detours || detours.has(detour) || detours.size >= MAX_DETOURS) return undefined;
        this.#read(resolve(detour, this.entry).address);
        at = this.#lookUp(detour, detours.add(detour));
      }
      at &&= { value: Object(at.value)[key], file: at.file, keys: [...at.keys, key] };
    }
    return at?.file === this.entry && at.keys.length === 0 ? undefined : at;
  }

  #read(address: string): void {
    const isLocal = this.entry.startsWith('file:') && address.startsWith('file:///');
    if (!isLocal || this.#named.has(address) || this.#faults.has(address)) return;
    try {
      this.#add(this.#files.read(fileURLToPath(address)), address);
    } catch (error) {
      this.#faults.set(address, (error as Error).message);
    }
  }

  #add(root: unknown, file: string): void {
    const referring: [node: Json, base: string][] = [];
    const seen = new Set<unknown>();
    const keys: string[] = [];
    const name = (url: string, value: unknown): void => {
      if (!this.#named.has(url)) this.#named.set(url, { value, file, keys: [...keys] });
    };
    const visit = (value: unknown, outer: string): void => {
      if (typeof value !== 'object' || value === null || seen.has(value)) return;
      seen.add(value);
      const node = objectOf(value);
      const id = stringOf(node.$id) ?? stringOf(value === root && node.$self);
      const own = id ? resolve(id, outer) : undefined;
      const base = own?.address ?? outer;
      if (base !== outer) name(base, value);
      for (const anchor of [node.$anchor, node.$dynamicAnchor, own?.fragment].flatMap((one) => stringOf(one) ?? [])) {
        name(`${base}#${anchor}`, value);
        name(`${file}#${anchor}`, value);
      }
      if (typeof node.$ref === 'string') referring.push([node, base]);
      for (const [key, item] of Object.entries(value)) {
        keys.push(key);
        visit(item, base);
        keys.pop();
      }
    };
    name(file, root);
    visit(root, file);

    for (const [node, base] of referring) {
      const ref = String(node.$ref);
      // Many documents have an `$id` that their references take no notice of, so the file is the second choice.
      if (base !== file && this.#lookUp(absolute(ref, base), undefined)) node.$ref = absolute(ref, base);
      else if (file !== this.entry) node.$ref = absolute(ref, file);
    }
  }
}
