import { Components } from './components.js';
import { Source } from './document.js';
import { endpointsOf, type Operation, operationsOf } from './endpoints.js';
import { type Json, listOf, objectOf, shownAs, stringOf } from './json.js';
import { badDocument } from './read-document.js';
import { Translator } from './schemas.js';
import { braces, literal, Names, pascalCase, quote, wordsOf } from './text.js';
import { TOLERANT_HELPERS, Tolerance } from './tolerance.js';
import { noteDialect } from './unchecked.js';

export const HEADING =
  '// Written by tenon-client from an OpenAPI document. Run it again rather than editing this file.';

const IMPORTS = `import { contract } from '@tenon/rest-client';
import { z } from 'zod';`;

const OBJECT_HELPER = `/** Keeps the members that the document does not know, but leaves them out of the type, so that typos are found. */
const object = <Shape extends z.ZodRawShape>(shape: Shape) => z.looseObject(shape) as unknown as z.ZodObject<Shape>;`;

/** Globals that the generated code, or what compilers make of it, relies on. */
const GLOBALS = ['RegExp', 'Object', 'Array', 'Promise', 'Symbol', 'Infinity', 'NaN'];

export interface Generated {
  readonly code: string;
  readonly summary: string;
  /** The places where something could not be expressed, by reason. */
  readonly omissions: ReadonlyMap<string, ReadonlySet<string>>;
}

export interface GeneratorOptions {
  readonly name?: string | undefined;
  readonly tags?: readonly string[] | undefined;
  /** Whether responses may break the finer points of their schemas. */
  readonly isTolerant?: boolean | undefined;
  /** The file or URL of the document, which its references are relative to. */
  readonly location?: string | undefined;
}

/** @throws {TenonError} `TENON_CLIENT_BAD_DOCUMENT` for an unknown tag, or if no operation can be read. */
export function generate(document: Json, options: GeneratorOptions): Generated {
  const source = new Source(document, options.location);
  const operations = withTags(requireOperations(source), options.tags);
  const title = shownAs(source.follow(document.info, 'info').title ?? '');
  const name = options.name || wordsOf(title).join('-').toLowerCase() || 'api';
  const names = new Names(GLOBALS);
  const constant = names.claim(pascalCase(options.name || title, 'Api').replace(/(Api|API)?$/, (end) => end || 'Api'));
  const components = new Components(source, names);

  const responses = operations.map(({ fields }) => fields.responses);
  const tolerance = options.isTolerant ? new Tolerance(responses, source) : undefined;
  const translators = {
    requests: new Translator(source, components),
    responses: new Translator(source, components, tolerance),
  };
  const endpoints = endpointsOf(operations, source, translators);
  const declarations = components.declarations((schema, where, id) =>
    translators[tolerance?.covers(schema) ? 'responses' : 'requests'].translate(schema, where, id),
  );
  if (endpoints.length === 0) source.omit('The document has no operations to call, so the contract is empty.', 'paths');
  noteDialect('jsonSchemaDialect', document, source, 'the document');
  for (const webhook of Object.keys(objectOf(document.webhooks))) source.omit('Webhooks are left out.', webhook);
  for (const schema of options.tags ? [] : components.unused())
    source.omit('No endpoint refers to these schemas, so they have no export.', schema);

  const body = [...declarations, `export const ${constant} = contract(${quote(name)}, '/', ${braces(endpoints)});`];
  // An unused import or constant fails under noUnusedLocals. Literals are set aside, since they may hold any text.
  const bare = body.join('\n').replace(/'[^'\\]*(?:\\.[^'\\]*)*'/g, '');
  const helpers = Object.entries({ object: OBJECT_HELPER, ...TOLERANT_HELPERS }).flatMap(([helper, code]) =>
    new RegExp(`(?<!\\.)\\b${helper}\\(`).test(bare) ? code : [],
  );
  const servers = serversOf(source);
  const blocks = [
    `${HEADING}\n${helpers.length > 0 || /\bz\./.test(bare) ? IMPORTS : IMPORTS.replace(/\n.*/, '')}`,
    ...helpers,
    ...(servers.length > 0 ? [`export const servers = ${literal(servers)} as const;`] : []),
    ...body,
  ];
  const summary = `${constant} (${count(endpoints.length, 'endpoint')}, ${count(components.size, 'schema')})`;
  return { code: `${blocks.join('\n\n')}\n`, summary, omissions: source.omissions };
}

const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

function requireOperations(source: Source): Operation[] {
  const operations = operationsOf(source);
  const [lost] = source.omissions;
  if (operations.length > 0 || !lost) return operations;
  const [reason, [place]] = lost;
  throw badDocument(`No operation can be read. At ${place}: ${reason}`);
}

function withTags(operations: Operation[], tags: readonly string[] | undefined): Operation[] {
  if (!tags) return operations;
  const tagsOf = ({ fields }: Operation): string[] => listOf(fields.tags).map(shownAs);
  const known = new Set(operations.flatMap(tagsOf));
  const stray = tags.find((tag) => !known.has(tag));
  if (stray === undefined) return operations.filter((operation) => tagsOf(operation).some((tag) => tags.includes(tag)));
  throw badDocument(`No operation has the tag "${stray}". The tags are: ${[...known].join(', ') || 'none'}.`);
}

/** The URLs, with each variable at its default. */
function serversOf(source: Source): string[] {
  return listOf(source.root.servers).flatMap((server) => {
    const { url, variables } = source.follow(server, 'servers');
    if (stringOf(url)?.includes('{')) source.omit('In "servers", each variable is at its default.', shownAs(url));
    const fill = (whole: string, name: string): string => shownAs(objectOf(objectOf(variables)[name]).default ?? whole);
    return stringOf(url)?.replace(/\{([^{}]+)\}/g, fill) ?? [];
  });
}
