import { createApp, type JsonSchema, type Problems, parse, Settings, TenonError } from '@tenon/core';
import { keyTable, type SettingsSource } from '@tenon/core/support';
import type { Server } from '../model/types.js';
import { isNode } from '../model/walk.js';

/** What the `mp.openapi.*` keys say about the content of the document. */
export interface DocumentSettings {
  readonly keepsConstraints: boolean;
  /** The names for which a key holds a schema. */
  readonly replacedNames: readonly string[];
  includes(group: string): boolean;
  replacementFor(name: string): JsonSchema | undefined;
  serversAt(level: keyof typeof SERVERS.rows, names?: { path: string } | { operationId: string }): Server[] | undefined;
}

export const SOURCES = keyTable('', {
  directory: {
    key: 'tenon.resource-directory',
    type: String,
    default: '.',
    shownDefault: 'The working directory',
    about: 'The directory in which the `META-INF` folder is looked for. The option `file` is relative to it too.',
  },
  reader: {
    key: 'mp.openapi.model.reader',
    type: (text) => text.trim(),
    about:
      'The name of the model reader to use, from those in the option `readers`. A model reader is a function that gives the base of the document.',
  },
  filter: {
    key: 'mp.openapi.filter',
    type: (text) => text.trim(),
    about: 'The name of the document filter to use, from those in the option `filters`.',
  },
});

export const SCAN = keyTable('mp.openapi.scan.', {
  disable: {
    type: parse.boolean,
    default: false,
    about: 'With `true`, no endpoint is described, and the document comes only from the other sources.',
  },
  classes: {
    type: parse.list,
    default: '',
    about: 'The names of the contracts or resource classes to describe in the document. By default all are described.',
  },
  'exclude.classes': {
    type: parse.list,
    default: '',
    about: 'The names of the contracts or resource classes to leave out of the document.',
  },
  packages: {
    type: parse.list,
    default: '',
    about:
      'Prefixes of dotted names, such as `shop` for the contract `shop.orders`. Contracts and classes with one of these prefixes are described.',
  },
  'exclude.packages': {
    type: parse.list,
    default: '',
    about:
      'Prefixes of dotted names whose contracts and classes are left out. If a name matches an included and an excluded prefix, the longer prefix wins.',
  },
  beanvalidation: {
    type: parse.boolean,
    default: true,
    about: "Whether the document's schemas show constraints: lengths, sizes, bounds and patterns.",
  },
});

export const SCHEMAS = keyTable('mp.openapi.schema.', {
  schema: {
    key: '<Name>',
    type: parseSchema,
    about:
      'A JSON Schema, as JSON text, that replaces the schema `<Name>` in the document. If it has a `name` member, the schema is listed under that name.',
  },
});

export const SERVERS = keyTable('mp.openapi.', {
  root: {
    key: 'servers',
    type: parseServers,
    about: "Comma-separated URLs that replace the `servers` of the document's root.",
  },
  path: {
    key: 'servers.path.<path>',
    type: parseServers,
    about: 'Comma-separated URLs that replace the `servers` of one path, such as `/books/{id}`.',
  },
  operation: {
    key: 'servers.operation.<operationId>',
    type: parseServers,
    about: 'Comma-separated URLs that replace the `servers` of one operation.',
  },
});

export function fixedSettings(values: Readonly<Record<string, string | number | boolean>> = {}): Settings {
  return createApp({ defaults: values }).get(Settings);
}

export function documentSettingsOf(settings: Settings, problems: Problems): DocumentSettings {
  const source = { settings, problems };
  const replacements = new Map<string, JsonSchema | undefined>();
  function replacementFor(name: string): JsonSchema | undefined {
    if (!replacements.has(name)) replacements.set(name, SCHEMAS.get('schema', { ...source, names: { Name: name } }));
    return replacements.get(name);
  }
  const listed = [...settings.keys()].filter((key) => key.startsWith(SCHEMAS.prefix));
  return {
    keepsConstraints: SCAN.get('beanvalidation', source),
    replacedNames: listed.map((key) => key.slice(SCHEMAS.prefix.length)).filter(replacementFor),
    includes: SCAN.get('disable', source) ? () => false : scannerOf(source),
    replacementFor,
    serversAt: (level, names) => SERVERS.get(level, { ...source, names }),
  };
}

function parseServers(text: string): Server[] {
  return parse.list(text).map((url) => ({ url }));
}

function parseSchema(text: string): JsonSchema {
  let schema: unknown;
  try {
    schema = JSON.parse(text);
  } catch (cause) {
    throw new TenonError('TENON_BAD_VALUE', 'The value must be a JSON schema, but it is not valid JSON.', { cause });
  }
  if (isNode(schema) && (schema.name === undefined || /^[\w.-]+$/.test(String(schema.name)))) return schema;
  throw new TenonError(
    'TENON_BAD_VALUE',
    'The value must be a JSON object, with a "name" of letters, digits and "._-".',
  );
}

function scannerOf(source: SettingsSource): (group: string) => boolean {
  const [names, prefixes] = [SCAN.get('classes', source), SCAN.get('packages', source)];
  const [excludedNames, excludedPrefixes] = [SCAN.get('exclude.classes', source), SCAN.get('exclude.packages', source)];
  return (group) => {
    if (excludedNames.includes(group)) return false;
    if (names.includes(group)) return true;
    const [included, excluded] = [longestPrefix(group, prefixes), longestPrefix(group, excludedPrefixes)];
    if (included > 0 || excluded > 0) return included > excluded;
    return names.length === 0 && prefixes.length === 0;
  };
}

function longestPrefix(group: string, prefixes: readonly string[]): number {
  return Math.max(0, ...prefixes.filter((prefix) => `${group}.`.startsWith(`${prefix}.`)).map(({ length }) => length));
}
