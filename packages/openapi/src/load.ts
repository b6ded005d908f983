import { resolve } from 'node:path';
import { Problems, type Settings, TenonError } from '@tenon/core';
import { adaptLogger } from '@tenon/core/support';
import { assemble } from './assembly/assemble.js';
import type { DocumentFilter } from './assembly/filter.js';
import { documentSettingsOf, fixedSettings, SOURCES } from './assembly/settings.js';
import { findStaticFile, readStaticFile } from './assembly/static-file.js';
import type { DocumentOptions } from './document.js';
import { merge } from './model/merge.js';
import type { OpenApiDocument, PartialDocument } from './model/types.js';
import { upgradeSchema } from './model/upgrade.js';
import { isNode, type Kind, mapSchemas, own, plainCopy, rewrite } from './model/walk.js';
import type { DocumentSource } from './operations/endpoints.js';
import { checkOptions } from './option-checks.js';

/** Those that name or identify an element. */
const TEXT_MEMBERS: Partial<Record<Kind, readonly string[]>> = {
  document: ['openapi', 'swagger'],
  operation: ['operationId'],
  parameter: ['name', 'in', '$ref'],
  server: ['url'],
  tag: ['name'],
};

/** Gives the document, or a part of it, that all other sources are laid over. */
export type ModelReader = () => PartialDocument | Promise<PartialDocument>;

/** The options of `createDocument`, and the further sources that `loadDocument` reads. */
export interface LoadDocumentOptions extends DocumentOptions {
  /** Gives the base of the document, which the file and the endpoints then override. */
  readonly reader?: ModelReader;
  /** A YAML or JSON file, relative to the resource directory. The default is `META-INF/openapi.yaml`, if it exists. */
  readonly file?: string;
  /** Model readers by name, of which the key `mp.openapi.model.reader` chooses one. */
  readonly readers?: Readonly<Record<string, ModelReader>>;
  /** Filters by name, of which the key `mp.openapi.filter` chooses one. */
  readonly filters?: Readonly<Record<string, DocumentFilter>>;
  /** The `mp.openapi.*` keys and `tenon.resource-directory`, as an app would have them. */
  readonly settings?: Readonly<Record<string, string | number | boolean>>;
}

/**
 * `createDocument` with all the sources of an app: a model reader, a static file and settings.
 *
 * @throws {StartupError} with the problems of all sources.
 * @example
 * const document = await loadDocument([Employees], { file: 'openapi.yaml' });
 */
export async function loadDocument(
  sources: readonly DocumentSource[],
  options: LoadDocumentOptions = {},
): Promise<OpenApiDocument> {
  checkOptions('loadDocument', options);
  return (await load(sources, options, fixedSettings(options.settings))).document;
}

/** `isEmpty` tells that there was no endpoint, reader, file or filter. */
export async function load(
  sources: readonly DocumentSource[],
  options: LoadDocumentOptions,
  config: Settings,
  title?: string,
): Promise<{ document: OpenApiDocument; isEmpty: boolean }> {
  const logger = adaptLogger(options.logger);
  const problems = new Problems();
  function named<T>(
    row: 'reader' | 'filter',
    option: string,
    registered: Readonly<Record<string, T>> = {},
  ): T | undefined {
    const name = SOURCES.get(row, { settings: config });
    if (name === undefined || own(registered, name)) return own(registered, name ?? '');
    const message = `"${name}" is not in the option "${option}", which has: ${Object.keys(registered).join(', ') || 'nothing'}.`;
    problems.add({ code: 'TENON_OPENAPI_UNKNOWN_NAME', where: SOURCES.keysOf(row)[0], message });
    return undefined;
  }
  async function read(where: string, source: () => unknown): Promise<PartialDocument> {
    try {
      return asVersion31(await source());
    } catch (error) {
      problems.addError(where, error);
      return {};
    }
  }

  const reader = named('reader', 'readers', options.readers) ?? options.reader;
  const filter = named('filter', 'filters', options.filters) ?? options.filter;
  const directory = SOURCES.get('directory', { settings: config });
  const file = options.file === undefined ? findStaticFile(directory, logger) : resolve(directory, options.file);

  const model = reader ? await read('the OpenAPI model reader', reader) : {};
  const written = file ? await read(file, () => readStaticFile(file)) : {};
  const scope = { components: merge(model.components, written.components, 'components') };
  const build = { options: { ...options, filter }, settings: documentSettingsOf(config, problems), problems, logger };
  const document = assemble(merge(model, written, 'document', scope), sources, build, title);
  const hasEndpoints = sources.some(
    (source) => Object.keys(Object(Object(source).contract).endpoints ?? {}).length > 0,
  );
  return { document, isEmpty: !hasEndpoints && !reader && !file && !filter };
}

function asVersion31(given: unknown): PartialDocument {
  const refuse = (message: string): never => {
    throw new TenonError('TENON_OPENAPI_BAD_DOCUMENT', message);
  };
  if (!isNode(given)) return refuse('It must give an object: an OpenAPI document, or a part of one.');
  const document = plainCopy(given);
  for (const member of ['info', 'paths', 'webhooks', 'components', 'servers', 'tags', 'security']) {
    const isList = ['servers', 'tags', 'security'].includes(member);
    // In YAML, a heading with nothing below it is null.
    if (document[member] === null) delete document[member];
    if (member in document && !(isList ? Array.isArray : isNode)(document[member])) {
      refuse(`Its "${member}" must be ${isList ? 'a list' : 'an object'}.`);
    }
  }
  rewrite(document, 'document', (element, kind) => {
    const member = TEXT_MEMBERS[kind]?.find((name) => typeof element[name] === 'object' && element[name] !== null);
    return member ? refuse(`The "${member}" of its ${kind} must be text.`) : element;
  });
  const version = document.openapi ?? document.swagger;
  if (version === undefined || /^3\.1\.\d+$/.test(String(version))) return document;
  if (/^3\.0\.\d+$/.test(String(version)))
    return { ...mapSchemas(document, 'document', upgradeSchema), openapi: undefined };
  return refuse(`It declares the version ${JSON.stringify(version)}. Use OpenAPI 3.0.x or 3.1.x, such as 3.1.0.`);
}
