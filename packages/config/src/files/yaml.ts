import { withoutYamlTrace } from '@tenon/core/support';
import type { ErrorCode, Document as YamlDocument } from 'yaml';
import { syntaxError } from '../errors.js';
import { segmentOf, withoutBrackets } from './brackets.js';
import type { Document } from './document.js';
import { requireModestYaml } from './yaml-size.js';

const MAX_NODES = 100_000;
const MAX_CHARACTERS = 2 ** 24;
const MAX_DEPTH = 64;
const TOO_DEEP = `is nested more than ${MAX_DEPTH} deep. Flatten it.`;
/** An entry or item copied from a web page, which YAML would take for one value. */
const PASTED = /^(-|[^\s:]+:)\u00A0/;

type Value = string | null | readonly Tree[] | ReadonlyMap<string, Tree>;
/** An alias shares the value of its anchor. */
interface Tree {
  readonly value: Value;
  readonly line: number;
}

// The library's own messages quote the text, which may hold a secret.
const REASONS: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'has an unknown escape in double quotes. For a backslash, write \\\\ or use single quotes.',
  BAD_INDENT: 'is indented wrongly, or follows a bracket that is not closed.',
  BAD_SCALAR_START: 'has a value that starts with a reserved sign, such as % or @. Put it in quotes.',
  BLOCK_AS_IMPLICIT_KEY: 'has a ": " inside a value, or the next line is indented too far. Quote it, or align them.',
  MISSING_CHAR: 'lacks a closing quote, a colon, a comma or a space.',
  MULTILINE_IMPLICIT_KEY: 'lacks a colon and a plain space after its key. A no-break space does not count.',
  RESOURCE_EXHAUSTION: TOO_DEEP,
  TAB_AS_INDENT: 'is indented with a tab. Use spaces.',
  TAG_RESOLVE_FAILED: 'has an unknown tag. Put a value that starts with ! in quotes.',
};

/** Flattens YAML into keys. Every scalar keeps its written text. */
export async function parseYaml(text: string): Promise<Document[]> {
  const yaml = await import('yaml');
  requireModestYaml(new yaml.Lexer().lex(text));
  const lineCounter = new yaml.LineCounter();
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  const anchors = new Map<string, Tree>();
  const output = new Flattener();

  function treeOf(node: unknown): Tree {
    // The items of !!omap and !!pairs.
    if (yaml.isPair(node)) return { value: mapOf([node]), line: lineAt(Object(node.key).range?.[0]) };
    if (!yaml.isNode(node)) return { value: null, line: 1 };
    const line = lineAt(node.range?.[0]);
    if (yaml.isAlias(node)) {
      const anchored = anchors.get(node.source);
      if (anchored) return { value: anchored.value, line };
      throw syntaxError(line, 'has an alias without an anchor before it. Put a value that starts with * in quotes.');
    }
    if (yaml.isScalar(node) && node.type === 'PLAIN' && PASTED.test(node.source ?? '')) {
      throw syntaxError(line, 'has a no-break space after a colon or dash. Use a plain space, or put it in quotes.');
    }
    let value: Value = null;
    if (yaml.isScalar(node)) value = node.value === null ? null : (node.source ?? '');
    else value = yaml.isSeq(node) ? node.items.map(treeOf) : mapOf(node.items);
    if (node.anchor) anchors.set(node.anchor, { value, line });
    return { value, line };
  }

  function mapOf(pairs: readonly { key: unknown; value: unknown }[]): Map<string, Tree> {
    const map = new Map<string, Tree>();
    const seen = new Set<unknown>();
    for (const { key, value } of pairs) {
      const { value: written, line } = treeOf(key);
      const name = yaml.isScalar(key) ? (key.source === '~' && key.value === null ? '' : key.source) : written;
      if (typeof name !== 'string') throw syntaxError(line, 'has a key that is not text. Put it in quotes.');
      const identity = yaml.isScalar(key) ? key.value : key;
      if (seen.has(identity)) throw syntaxError(line, 'repeats a key of the same map. Keep one.');
      seen.add(identity);
      const tree = treeOf(value);
      if (name !== '<<' || !yaml.isScalar(key) || key.type !== 'PLAIN') map.set(name, tree);
      else for (const merged of Array.isArray(tree.value) ? tree.value : [tree]) merge(map, merged);
    }
    return map;
  }

  function merge(map: Map<string, Tree>, { value, line }: Tree): void {
    if (!(value instanceof Map)) throw syntaxError(line, 'merges something that is not a map. Write <<: *anchor.');
    for (const [name, tree] of value) {
      output.spend(line, 0);
      if (!map.has(name)) map.set(name, tree);
    }
  }

  function addDocument(document: YamlDocument.Parsed): void {
    const fault =
      // A profile's key without its quotes passes for a directive, and the error comes only later.
      document.warnings.find(({ code }) => code === 'BAD_DIRECTIVE' && document.errors.length > 0) ??
      document.errors[0] ??
      document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    if (fault) {
      const reason =
        reasonShownBy(text, fault.pos[0]) ??
        REASONS[fault.code] ??
        `is not valid YAML (${fault.code.toLowerCase().replaceAll('_', ' ')}).`;
      throw syntaxError(lineAt(fault.pos[0]), reason);
    }
    anchors.clear();
    const root = treeOf(document.contents);
    if (root.value instanceof Map) output.addDocument(root);
    else if (root.value !== null) throw syntaxError(root.line, 'is not of the form "key: value". Correct it.');
  }

  try {
    withoutYamlTrace(() => {
      // The library's own search for repeated keys compares each pair of them.
      const tokens = new yaml.Parser(lineCounter.addNewLine).parse(text);
      for (const document of new yaml.Composer({ uniqueKeys: false }).compose(tokens)) addDocument(document);
    });
  } catch (error) {
    // The library's parser recurses, and so runs out of stack.
    throw error instanceof RangeError ? syntaxError(lineCounter.lineStarts.length, TOO_DEEP) : error;
  }
  return output.documents;
}

/** The causes that the text at a fault shows better than the library's code does. */
function reasonShownBy(text: string, offset: number): string | undefined {
  const rest = text.slice(offset, offset + 200);
  if (/^@[\w.-]+@/.test(rest))
    return "has a placeholder of Maven's, @name@, which nothing fills in. Write the value, or ${name}.";
  const lineStart = text.lastIndexOf('\n', offset) + 1;
  if (text[lineStart] === '%') return `starts with %, which YAML reserves. Put a profile's key in quotes: "%dev".`;
  return undefined;
}

class Flattener {
  readonly documents: Document[] = [];
  #values = new Map<string, string>();
  #sequences = new Map<string, number>();
  #nulls: string[] = [];
  #nodes = 0;
  #characters = 0;

  /** Aliases of aliases can make a small file stand for a huge one. */
  spend(line: number, characters: number): void {
    this.#characters += characters;
    if (++this.#nodes <= MAX_NODES && this.#characters <= MAX_CHARACTERS) return;
    throw syntaxError(line, `takes the file past ${MAX_NODES} values or ${MAX_CHARACTERS} characters. Repeat less.`);
  }

  addDocument(root: Tree): void {
    [this.#values, this.#sequences, this.#nulls] = [new Map(), new Map(), []];
    this.#add('', root, 0);
    this.documents.push({ line: root.line, values: this.#values, sequences: this.#sequences, nulls: this.#nulls });
  }

  #add(key: string, { value, line }: Tree, depth: number): void {
    this.spend(line, key.length + (typeof value === 'string' ? value.length : 0));
    if (depth > MAX_DEPTH) throw syntaxError(line, TOO_DEEP);
    if (value === null) {
      this.#nulls.push(key);
    } else if (typeof value === 'string') {
      this.#values.set(key, value);
    } else if (Array.isArray(value)) {
      this.#addSequence(key, value, depth);
    } else {
      for (const [name, tree] of value as ReadonlyMap<string, Tree>) this.#add(keyUnder(key, name), tree, depth + 1);
    }
  }

  #addSequence(key: string, items: readonly Tree[], depth: number): void {
    for (const [index, item] of items.entries()) this.#add(`${key}[${index}]`, item, depth + 1);
    const values = items.map(({ value }) => value).filter((value) => value !== null);
    if (values.every((value) => typeof value === 'string')) {
      this.#values.set(key, values.map((value) => value.replace(/[\\,]/g, '\\$&')).join(','));
    }
    this.#sequences.set(key, items.length);
  }
}

/** The key of a map's entry. As in SmallRye, an entry named `~` sets the key of the map itself. */
function keyUnder(parent: string, name: string): string {
  if (name === '') return parent;
  const [, profile, rest = ''] = (parent === '' && /^(%[^.]+)\.(.+)/s.exec(name)) || [];
  if (profile) return keyUnder(profile, rest);
  const isBracketed = /^\[[^[\]]+\]$/.test(name);
  if (isBracketed && /^\[\d+\]$/.test(name)) return parent + name;
  const plain = withoutBrackets(name);
  const segment = isBracketed ? plain : segmentOf(plain);
  return parent ? `${parent}.${segment}` : segment;
}
