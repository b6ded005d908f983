import { Components } from './components.js';
import { badDocument, type Json, listOf, objectOf, Source, shownAs, stringOf } from './document.js';
import { endpointsOf, type Operation, operationsOf } from './endpoints.js';
import { Translator } from './schemas.js';
import { braces, literal, Names, pascalCase, quote, wordsOf } from './text.js';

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

export function generate(document: Json, options: { name?: string; tags?: readonly string[] }): Generated {
  const source = new Source(document);
  const title = shownAs(objectOf(document.info).title ?? '');
  const name = options.name || wordsOf(title).join('-').toLowerCase() || 'api';
  const names = new Names(GLOBALS);
  const constant = names.claim(pascalCase(options.name || title, 'Api').replace(/(Api|API)?$/, (end) => end || 'Api'));
  const components = new Components(source, names);
  const translator = new Translator(source, components);

  const endpoints = endpointsOf(withTags(operationsOf(source), options.tags), source, translator);
  const declarations = components.declarations((schema, where, id) => translator.translate(schema, where, id));
  for (const webhook of Object.keys(objectOf(document.webhooks))) source.omit('Webhooks are left out.', webhook);
  for (const schema of options.tags ? [] : components.unused())
    source.omit('No endpoint refers to these schemas, so they have no export.', schema);

  const body = [...declarations, `export const ${constant} = contract(${quote(name)}, '/', ${braces(endpoints)});`];
  // An unused import or constant fails under noUnusedLocals. Literals are set aside, since they may hold any text.
  const bare = body.join('\n').replace(/'[^'\\]*(?:\\.[^'\\]*)*'/g, '');
  const servers = serversOf(document);
  const blocks = [
    `${HEADING}\n${/\bz\./.test(bare) ? IMPORTS : IMPORTS.replace(/\n.*/, '')}`,
    ...(/(?<!\.)\bobject\(/.test(bare) ? [OBJECT_HELPER] : []),
    ...(servers.length > 0 ? [`export const servers = ${literal(servers)} as const;`] : []),
    ...body,
  ];
  const summary = `${constant} (${count(endpoints.length, 'endpoint')}, ${count(components.size, 'schema')})`;
  return { code: `${blocks.join('\n\n')}\n`, summary, omissions: source.omissions };
}

const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

function withTags(operations: Operation[], tags: readonly string[] | undefined): Operation[] {
  if (!tags) return operations;
  const tagsOf = ({ fields }: Operation): string[] => listOf(fields.tags).map(shownAs);
  const known = new Set(operations.flatMap(tagsOf));
  const stray = tags.find((tag) => !known.has(tag));
  if (stray === undefined) return operations.filter((operation) => tagsOf(operation).some((tag) => tags.includes(tag)));
  throw badDocument(`No operation has the tag "${stray}". The tags are: ${[...known].join(', ') || 'none'}.`);
}

/** The URLs, with each variable at its default. */
function serversOf(document: Json): string[] {
  return listOf(document.servers).flatMap((server) => {
    const { url, variables } = objectOf(server);
    const fill = (whole: string, name: string): string => shownAs(objectOf(objectOf(variables)[name]).default ?? whole);
    return stringOf(url)?.replace(/\{([^{}]+)\}/g, fill) ?? [];
  });
}
