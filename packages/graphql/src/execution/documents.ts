import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  NoSchemaIntrospectionCustomRule,
  parse,
  specifiedRules,
  validate,
} from 'graphql';
import type { GraphQLSettings } from '../settings.js';
import { createIntrospectionLimit } from './introspection.js';
import { limitSelections, limitText, MAX_ERRORS, overLimit } from './limits.js';
import { withPlainLocations } from './locations.js';

/** How many characters of valid documents are remembered. */
const CACHE_SIZE = 250_000;

export type Prepared = { readonly document: DocumentNode } | { readonly errors: readonly GraphQLError[] };

/** Takes a document's text through the limits, the parser and validation, or remembers that it has. */
export function createPrepare(schema: GraphQLSchema, settings: GraphQLSettings): (text: string) => Prepared {
  const rules = settings.introspection ? specifiedRules : [...specifiedRules, NoSchemaIntrospectionCustomRule];
  const options = { maxErrors: MAX_ERRORS, hideSuggestions: !settings.introspection };
  const limitIntrospection = createIntrospectionLimit(schema, settings.maxResultFields);
  const cache = new Map<string, Prepared>();
  let cached = 0;

  function prepare(text: string): Prepared {
    try {
      limitText(text, settings);
      const document = withPlainLocations(parse(text));
      limitSelections(document, settings);
      const errors = validate(schema, document, rules, options);
      // This is all that graphql-js says when it has made as many comparisons as it allows itself.
      if (errors.at(-1)?.message === 'Validation aborted.') {
        throw overLimit('The document has too many fragments or repeated fields in one place to be checked.');
      }
      if (errors.length > 0) return { errors };
      limitIntrospection(document);
      return { document };
    } catch (error) {
      if (error instanceof GraphQLError) return { errors: [error] };
      throw error;
    }
  }

  return (given) => {
    const known = cache.get(given);
    if (known) return known;
    // A copy, since a slice of a URL would keep all of the URL alive.
    const text = structuredClone(given);
    const prepared = prepare(text);
    if ('errors' in prepared) return prepared;
    cache.set(text, prepared);
    cached += text.length;
    for (const oldest of cache.keys()) {
      if (cached <= CACHE_SIZE) break;
      cache.delete(oldest);
      cached -= oldest.length;
    }
    return prepared;
  };
}
