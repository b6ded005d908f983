import type { Template } from '../expression-syntax.js';
import { choosesProfiles } from '../loading/profiles.js';
import { namesOf } from '../sources/environment.js';
import { type Circumstances, isConditionKey, judge, type Verdict } from '../spring/condition.js';
import { isSpringKey, relaxed } from '../spring/keys.js';
import type { Document } from './document.js';

/** Where a file stands in a config. */
export interface FileRole extends Circumstances {
  /** It is a profile's file, or an import, of a file that was written for Spring. */
  readonly followsSpring?: boolean;
  readonly isOfProfile?: boolean;
}

const unquoted = (key: string): string => key.replaceAll('"', '');

const UNCONDITIONAL: Verdict = { isActive: true, needsProfile: false };

function hasSpringKey({ values }: Document): boolean {
  for (const key of values.keys()) if (isSpringKey(key)) return true;
  return false;
}

/** The key of the outermost list that a key is in. */
function listOf(key: string): string | undefined {
  const at = key.search(/\[\d+\]/);
  return at < 0 ? undefined : key.slice(0, at);
}

/** The keys of a file under given profiles: those of its documents that count, a later one over an earlier one. */
export class FileView {
  /** A file is taken to be written for Spring if it has a key under `spring.`. */
  readonly isSpring: boolean;
  /** Whether a key with a quoted segment answers without the quotes too. */
  readonly ignoresQuotes: boolean;
  readonly active: Document[] = [];
  readonly faults: { line: number; fault: string }[] = [];
  /** The keys that were left out, since only a document without a profile may set them. */
  readonly ignored = new Map<string, string>();
  /** YAML's sequences, with their lengths. */
  readonly sequences = new Map<string, number>();
  readonly #values = new Map<string, string>();
  /** The listed keys, by the form in which all spellings of a key are the same. */
  readonly #spellings = new Map<string, string[]>();
  /** The keys within each list, and the document that last wrote the key itself, both by that same form. */
  readonly #elements = new Map<string, string[]>();
  readonly #writers = new Map<string, number>();
  readonly #respelled = new Map<string, string>();
  readonly #templates: ReadonlyMap<string, Template> | undefined;
  readonly #fold: (key: string) => string;

  constructor(documents: readonly Document[], role: FileRole) {
    const [first] = documents;
    this.#templates = first?.templates;
    this.isSpring = !this.#templates && (role.followsSpring === true || documents.some(hasSpringKey));
    this.ignoresQuotes = this.isSpring || first?.sequences !== undefined;
    this.#fold = this.isSpring ? relaxed : this.ignoresQuotes ? unquoted : String;
    if (first && documents.length === 1 && !this.ignoresQuotes && !role.isOfProfile) {
      // Nothing is to be merged or left out, so a large file need not be held twice.
      [this.#values, this.#respelled] = [first.values, new Map(first.respelled)];
      return;
    }
    for (const document of documents) {
      const { isActive, needsProfile, fault } = this.isSpring ? judge(document, role) : UNCONDITIONAL;
      if (fault) this.faults.push({ line: document.line, fault });
      if (isActive) this.#add(document, role, needsProfile || role.isOfProfile === true);
    }
  }

  get(key: string): string | undefined {
    const exact = this.#values.get(key);
    if (exact !== undefined) return exact;
    const listed = this.#respelled.get(key) ?? key;
    // In YAML, `pool.size: 5` makes the key `"pool.size"`, but whoever wrote it most likely meant `pool.size`.
    const other = this.#spellings.get(this.#fold(listed))?.findLast((one) => this.isSpring || one.includes('"'));
    return this.#values.get(listed) ?? (other === undefined ? undefined : this.#values.get(other));
  }

  keys(): Iterable<string> {
    return this.#values.keys();
  }

  /** How the value of a key that the file has is to be expanded. */
  dialectOf(key: string): Omit<Template, 'raw'> | undefined {
    if (!this.#templates) return this.isSpring ? { pairsBraces: true } : undefined;
    const shell = this.#templates.get(namesOf(key).find((name) => this.#values.has(name)) ?? key)?.shell;
    return shell && { shell };
  }

  /** Whether the key is in a list that this file sets. To Spring, lower sources then add nothing to the list. */
  replacesListOf(key: string): boolean {
    const list = this.isSpring ? listOf(key) : undefined;
    return list !== undefined && this.#writers.has(this.#fold(list));
  }

  /** Whether a document after the active one with this index sets the key. */
  setsAfter(index: number, key: string): boolean {
    return (this.#writers.get(this.#fold(listOf(key) ?? key)) ?? -1) > index;
  }

  #add(document: Document, { followsSpring }: FileRole, isForProfile: boolean): void {
    const index = this.active.push(document) - 1;
    const { sequences = [], nulls = [], respelled = [] } = document;
    // To Spring a null is the empty string, which matters only where it overrides something.
    const overrides = (key: string): boolean => followsSpring || this.#spellings.has(this.#fold(key));
    const erased = this.isSpring ? nulls.filter(overrides).map((key) => [key, ''] as const) : [];
    const entries = [...erased, ...document.values].filter(([key, value]) => {
      const isIgnored = isForProfile && choosesProfiles(unquoted(key));
      if (isIgnored) this.ignored.set(unquoted(key), value);
      return !isIgnored && !(this.isSpring && isConditionKey(key));
    });
    const written = [...entries.map(([key]) => key), ...new Map(sequences).keys()];
    for (const key of written) this.#takeOver(key, index);
    for (const [key, value] of entries) this.#set(key, value);
    for (const [key, length] of sequences) this.sequences.set(key, length);
    for (const [key, listed] of respelled) this.#respelled.set(key, listed);
  }

  /** Drops what earlier documents have for a key, in any spelling. A list is replaced whole, and so leaves no tail. */
  #takeOver(key: string, index: number): void {
    const list = listOf(key);
    const whole = list !== undefined && key.startsWith('[0]', list.length) ? list : key;
    const folded = this.#fold(whole);
    if (this.#writers.get(folded) === index) return;
    this.#writers.set(folded, index);
    for (const earlier of [...(this.#spellings.get(folded) ?? []), ...(this.#elements.get(folded) ?? [])]) {
      this.#values.delete(earlier);
      this.#spellings.delete(this.#fold(earlier));
    }
    this.#elements.delete(folded);
    this.sequences.delete(whole);
  }

  #set(key: string, value: string): void {
    this.#values.set(key, value);
    append(this.#spellings, this.#fold(key), key);
    const list = listOf(key);
    if (list !== undefined) append(this.#elements, this.#fold(list), key);
  }
}

function append(lists: Map<string, string[]>, name: string, item: string): void {
  const list = lists.get(name);
  if (list) list.push(item);
  else lists.set(name, [item]);
}
