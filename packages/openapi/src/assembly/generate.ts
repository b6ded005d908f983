import { isDeepStrictEqual } from 'node:util';
import type { Endpoint, JsonSchema, Logger, Problems } from '@tenon/core';
import type { DocumentOptions } from '../document.js';
import { fallback, merge } from '../model/merge.js';
import { METHODS, type Method, type Operation, type PartialDocument, type PathItem, type Tag } from '../model/types.js';
import { operationsOf, own, plainCopy } from '../model/walk.js';
import type { Context } from '../operations/context.js';
import { type DocumentSource, defaultIdsOf, endpointsOf, labelOf } from '../operations/endpoints.js';
import { operationOf } from '../operations/operation.js';
import { declaresLimit, type LimitTest } from '../operations/rate-limit.js';
import { schemeNamesOf } from '../operations/security.js';
import { ROOT_MEMBERS } from '../option-checks.js';
import { COMPONENTS } from '../schemas/definitions.js';
import { Schemas } from '../schemas/schemas.js';
import type { DocumentSettings } from './settings.js';

export interface Build {
  readonly options: DocumentOptions & {
    readonly isRateLimited?: LimitTest | undefined;
    readonly hasAuthenticator?: boolean;
  };
  readonly settings: DocumentSettings;
  readonly problems: Problems;
  readonly logger: Logger;
}

const methodOf = ({ method }: Endpoint): Method => method.toLowerCase() as Method;

/** Lays what the application's metadata and its endpoints say over `base`, which the reader and the file gave. */
export function withEndpoints(
  base: PartialDocument,
  sources: readonly DocumentSource[],
  build: Build,
): PartialDocument {
  const { options, settings, problems, logger } = build;
  const schemas = new Schemas({ ...settings, convert: options.convert, problems, logger });
  const given = Object.entries(options).filter(([key]) => ROOT_MEMBERS.includes(key) || key.startsWith('x-'));
  const application = schemas.resolve<PartialDocument>(Object.fromEntries(given), 'document', 'the application');
  const scope = { components: merge(base.components, application.components, 'components') };

  const endpoints = endpointsOf(sources, problems).filter((endpoint) => isShown(endpoint, build));
  const security = {
    names: schemeNamesOf(options),
    isInherited: Boolean((application.security ?? base.security)?.length),
    isVerified: options.hasAuthenticator ?? false,
  };
  const { errorMappers, isRateLimited = declaresLimit } = options;
  const context = { schemas, logger, scope, security, errorMappers: errorMappers ?? [], isRateLimited };
  const paths = pathsOf(endpoints, base, context, problems);
  const named = schemas.finish();
  for (const [name, schema] of Object.entries(named)) {
    const rival = own(application.components?.schemas, name);
    if (rival && rival.$ref !== COMPONENTS + name && !isDeepStrictEqual(plainCopy(rival), schema)) {
      if (name !== 'ProblemDetails') schemas.clash(name, 'A validator and "components.schemas" both have this name.');
    }
  }

  const tags = tagsOf(endpoints);
  const generated: PartialDocument = {
    tags: tags.length > 0 ? tags : undefined,
    paths,
    components: Object.keys(named).length > 0 ? { schemas: withFallbackProblem(named) } : undefined,
  };
  return plainCopy(merge(merge(base, application, 'document', scope), generated, 'document', scope));
}

/** The problem schema is a stock one, so that any source can put its own in its place. */
function withFallbackProblem(named: Record<string, JsonSchema>): Record<string, JsonSchema> {
  return named.ProblemDetails ? { ...named, ProblemDetails: fallback(named.ProblemDetails) } : named;
}

function isShown(endpoint: Endpoint, { settings, logger }: Build): boolean {
  const { contract, openapi } = endpoint;
  if (!settings.includes(contract.name) || (openapi?.hidden ?? contract.openapi?.hidden)) return false;
  if (METHODS.includes(methodOf(endpoint))) return true;
  logger.warn({ endpoint: labelOf(endpoint) }, 'OpenAPI 3.1 cannot describe this HTTP method, so it is left out');
  return false;
}

function pathsOf(
  endpoints: readonly Endpoint[],
  base: PartialDocument,
  context: Context,
  problems: Problems,
): Record<string, PathItem> {
  const earlierOf = (endpoint: Endpoint): Operation | undefined => base.paths?.[endpoint.route]?.[methodOf(endpoint)];
  const explicit = [
    ...operationsOf(base).map(({ operation }) => operation.operationId),
    ...endpoints.map(({ openapi }) => openapi?.operationId),
  ].filter((id) => id !== undefined);
  const unnamed = endpoints.filter((endpoint) => !endpoint.openapi?.operationId && !earlierOf(endpoint)?.operationId);
  const ids = defaultIdsOf(unnamed, explicit);

  const paths: Record<string, PathItem> = {};
  for (const endpoint of endpoints) {
    const { route } = endpoint;
    const method = methodOf(endpoint);
    problems.attempt(labelOf(endpoint), () => {
      const operation = operationOf(endpoint, ids.get(endpoint), earlierOf(endpoint), context);
      // OpenAPI has one operation for a path and method, so endpoints that differ in media types share the first's.
      paths[route] = { ...paths[route], [method]: merge(operation, paths[route]?.[method], 'operation') };
    });
  }
  return paths;
}

/** Each tag once. A contract's description describes the contract's own tags, unless a source does. */
function tagsOf(endpoints: readonly Endpoint[]): Tag[] {
  const descriptions = new Map<string, string | undefined>();
  for (const { contract, tags = [] } of endpoints) {
    for (const name of tags) {
      descriptions.set(
        name,
        descriptions.get(name) ?? (contract.tags?.includes(name) ? contract.description : undefined),
      );
    }
  }
  return [...descriptions].map(([name, description]) => ({ name, description: fallback(description) }));
}
