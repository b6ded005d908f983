import Negotiator from 'negotiator';
import { essenceOf } from '../operations/context.js';
import { type Loader, lazily } from './reply.js';

type Format = 'json' | 'yaml';

const JSON_TYPE = 'application/json';
const YAML_TYPES = ['application/yaml', 'application/x-yaml', 'text/yaml', 'text/x-yaml'];

export function formatsOf(document: object): Record<Format, Loader> {
  return {
    json: lazily(JSON_TYPE, () => JSON.stringify(document, undefined, 2)),
    yaml: lazily('application/yaml', async () => {
      const { stringify } = await import('yaml');
      // Many readers still follow YAML 1.1, where an unquoted `no` is a boolean.
      return stringify(document, { aliasDuplicateObjects: false, compat: 'yaml-1.1', lineWidth: 0 });
    }),
  };
}

/** `undefined` if the query asks for a format that does not exist. */
export function chooseFormat(query: string, accept = ''): Format | undefined {
  const asked = new URLSearchParams(query).get('format')?.toLowerCase();
  if (asked !== undefined) return asked === 'json' || asked === 'yaml' ? asked : undefined;
  // Only types that are named count: a wildcard leaves the default alone. JSON goes first, so that it wins a tie.
  const ranges = accept.split(',').map((range) => range.trim().toLowerCase());
  const named = [JSON_TYPE, ...YAML_TYPES].flatMap((type) => ranges.filter((range) => essenceOf(range) === type));
  const [best] = new Negotiator({ headers: { accept: named.join(',') } }).mediaTypes();
  return best === JSON_TYPE ? 'json' : 'yaml';
}
