import { type ErrorMapper, type Logger, Problems } from '@tenon/core';
import { adaptLogger } from '@tenon/core/support';
import { assemble } from './assembly/assemble.js';
import type { DocumentFilter } from './assembly/filter.js';
import { documentSettingsOf, fixedSettings } from './assembly/settings.js';
import type { ApplicationMetadata } from './metadata.js';
import type { OpenApiDocument } from './model/types.js';
import type { DocumentSource } from './operations/endpoints.js';
import { checkOptions } from './option-checks.js';
import type { SchemaConverter } from './schemas/convert.js';

/** What goes into a document beside the endpoints. The members of OpenAPI's root, such as `info`, keep their names. */
export interface DocumentOptions extends ApplicationMetadata {
  /** How protected endpoints get their credentials. The default is a bearer JWT. */
  readonly securityScheme?: Readonly<Record<string, unknown>>;
  /**
   * Several ways to send credentials, by name, of which a caller needs one. A JWT verifier has a member of this name.
   */
  readonly securitySchemes?: Readonly<Record<string, Readonly<Record<string, unknown>>>> | undefined;
  /** The mappers of the errors that endpoints list in `openapi.errors`. */
  readonly errorMappers?: readonly ErrorMapper[];
  /** Gives the JSON Schema of a schema whose library cannot do so itself, such as Valibot. */
  readonly convert?: SchemaConverter;
  /** Hooks that can change or remove each element of the finished document. */
  readonly filter?: DocumentFilter;
  /** Gets a warning for whatever the document cannot express. The default writes to standard error. */
  readonly logger?: Logger;
}

/**
 * Describes contracts as an OpenAPI 3.1 document. The result is plain JSON data that shares nothing with its sources.
 *
 * @throws {StartupError} with every malformed endpoint, and every name that two different schemas have.
 * @example
 * const document = createDocument([Employees], { info: { title: 'HR', version: '1' } });
 */
export function createDocument(sources: readonly DocumentSource[], options: DocumentOptions = {}): OpenApiDocument {
  checkOptions('createDocument', options);
  const problems = new Problems();
  const settings = documentSettingsOf(fixedSettings(), problems);
  return assemble({}, sources, { options, settings, problems, logger: adaptLogger(options.logger) });
}
