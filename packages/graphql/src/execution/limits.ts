import {
  type DocumentNode,
  type FragmentDefinitionNode,
  GraphQLError,
  isExecutableDefinitionNode,
  Kind,
  Lexer,
  type SelectionNode,
  type SelectionSetNode,
  Source,
  TokenKind,
} from 'graphql';
import { type GraphQLSettings, LIMITS, type Limit } from '../settings.js';

/** Of brackets, of fragments within fragments, and of variables. graphql-js recurses on all three. */
export const MAX_NESTING = 128;

/** Of a document, and of its variables. */
export const MAX_ERRORS = 20;

/** How often a selection may name one field. graphql-js compares each pair of them, with all that is below. */
const MAX_REPEATS = 50;

/** graphql-js resolves `__typename` itself, so its aliases would multiply a result without being counted. */
const MAX_TYPENAMES = 10;

export function overLimit(message: string, limit?: Limit): GraphQLError {
  return new GraphQLError(message, {
    extensions: { code: 'TENON_GRAPHQL_LIMIT', limit: limit && LIMITS.keysOf(limit)[0] },
  });
}

const tooNested = (): GraphQLError => overLimit(`The document is nested deeper than ${MAX_NESTING} levels.`);

/** Runs before the parser, and stops at the first token too many. */
export function limitText(text: string, { maxDocumentSize, maxTokens }: GraphQLSettings): void {
  if (Buffer.byteLength(text) > maxDocumentSize) {
    throw overLimit(`The document is larger than ${maxDocumentSize} bytes.`, 'maxDocumentSize');
  }
  const lexer = new Lexer(new Source(text));
  for (let count = 1, nesting = 0; lexer.advance().kind !== TokenKind.EOF; count++) {
    if (count > maxTokens) throw overLimit(`The document has more than ${maxTokens} tokens.`, 'maxTokens');
    const { kind } = lexer.token;
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) nesting--;
    if ((kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) && ++nesting > MAX_NESTING) throw tooNested();
  }
}

export function fragmentsOf({ definitions }: DocumentNode): Map<string, FragmentDefinitionNode> {
  return new Map(
    definitions.flatMap((node) => (node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [])),
  );
}

/** What a selection comes to with its fragments written out. */
interface Extent {
  depth: number;
  nesting: number;
  aliases: number;
  fields: number;
}

/** Runs before validation. Each fragment is measured once, so the time is linear however they multiply. */
export function limitSelections(document: DocumentNode, settings: GraphQLSettings): void {
  const { maxDepth, maxAliases, maxFields } = settings;
  const executable = document.definitions.filter(isExecutableDefinitionNode);
  const fragments = fragmentsOf(document);
  const measured = new Map<SelectionSetNode, Extent | 'under way'>();

  const below = (node: SelectionNode): SelectionSetNode | undefined =>
    node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(node.name.value)?.selectionSet : node.selectionSet;

  function add(sum: Extent, { depth, nesting, aliases, fields }: Extent): void {
    sum.depth = Math.max(sum.depth, depth);
    sum.nesting = Math.max(sum.nesting, nesting);
    sum.aliases += aliases;
    sum.fields += fields;
    if (sum.depth > maxDepth) throw overLimit(`The query is deeper than ${maxDepth} levels.`, 'maxDepth');
    if (sum.nesting > MAX_NESTING) throw tooNested();
    if (sum.aliases > maxAliases) throw overLimit(`The document has more than ${maxAliases} aliases.`, 'maxAliases');
    if (sum.fields > maxFields) throw overLimit(`The document selects more than ${maxFields} fields.`, 'maxFields');
  }

  function measure(set: SelectionSetNode | undefined, level: number, via?: SelectionNode): Extent {
    const sum = { depth: 0, nesting: 0, aliases: 0, fields: 0 };
    // An unknown fragment counts too, since validation compares it with every other.
    if (!set) return via?.kind === Kind.FRAGMENT_SPREAD ? { ...sum, fields: 1 } : sum;
    const known = measured.get(set);
    if (known === 'under way') throw new GraphQLError('A fragment cannot be spread within itself.', { nodes: via });
    if (known) return known;
    if (level > MAX_NESTING) throw tooNested();
    measured.set(set, 'under way');
    for (const node of set.selections) {
      const { depth, nesting, aliases, fields } = measure(below(node), level + 1, node);
      const own = Number(node.kind === Kind.FIELD);
      const alias = Number(node.kind === Kind.FIELD && node.alias !== undefined);
      add(sum, { depth: depth + own, nesting: nesting + 1, aliases: aliases + alias, fields: fields + own });
    }
    measured.set(set, sum);
    return sum;
  }

  /** Merges fields as execution will. It takes a step for each of the fields that were counted, so it is bounded. */
  function limitRepeats(sets: readonly SelectionSetNode[]): void {
    const merged = new Map<string, SelectionNode[]>();
    const pending = new Set(sets);
    const typenames = new Set<string>();
    for (const { selections } of pending) {
      for (const node of selections) {
        const inner = below(node);
        if (node.kind !== Kind.FIELD) {
          if (inner) pending.add(inner);
          continue;
        }
        const name = (node.alias ?? node.name).value;
        const same = merged.get(name) ?? [];
        merged.set(name, same);
        if (same.push(node) > MAX_REPEATS) {
          throw overLimit(`"${name}" is selected over ${MAX_REPEATS} times in one place.`);
        }
        if (node.name.value === '__typename' && typenames.add(name).size > MAX_TYPENAMES) {
          throw overLimit(`"__typename" has over ${MAX_TYPENAMES} names in one place.`);
        }
      }
    }
    for (const same of merged.values()) limitRepeats(same.flatMap((node) => below(node) ?? []));
  }

  // Validation reads every operation, and the fragments that none uses, so these count together.
  const total = { depth: 0, nesting: 0, aliases: 0, fields: 0 };
  const operations = executable.filter(({ kind }) => kind === Kind.OPERATION_DEFINITION);
  for (const { selectionSet } of [...operations, ...executable]) {
    if (measured.has(selectionSet)) continue;
    add(total, measure(selectionSet, 1));
    limitRepeats([selectionSet]);
  }
}
