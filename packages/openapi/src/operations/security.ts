import type { Endpoint } from '@tenon/core';
import type { DocumentOptions } from '../document.js';
import { fallback, merge } from '../model/merge.js';
import type { OpenApiDocument, Operation } from '../model/types.js';
import { operationsOf, plainCopy } from '../model/walk.js';
import { needsCaller } from './endpoints.js';

const BEARER_AUTH = 'bearerAuth';
const BEARER_JWT = { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' } as const;

/** What the operations of one document need to know to state their security. */
export interface Security {
  /** The schemes of which a caller needs one. */
  readonly names: readonly string[];
  /** Whether the document's root has a requirement, which an operation inherits unless it has its own. */
  readonly isInherited: boolean;
  /** Whether the server is known to verify credentials, which it then does on open endpoints too. */
  readonly isVerified: boolean;
}

export function schemeNamesOf({ securitySchemes = {} }: DocumentOptions): string[] {
  const names = Object.keys(securitySchemes);
  return names.length > 0 ? names : [BEARER_AUTH];
}

export function securityOf(endpoint: Endpoint, { names, isInherited }: Security): Operation['security'] {
  if (needsCaller(endpoint)) return fallback(names.map((name) => ({ [name]: [] })));
  return endpoint.credentials === 'ignore' && isInherited ? fallback([]) : undefined;
}

/** The statuses with which the server refuses a caller before the handler runs. */
export function accessRefusalsOf(endpoint: Endpoint, { isVerified }: Security): string[] {
  const { access, credentials } = endpoint;
  return [
    ...(needsCaller(endpoint) || (isVerified && credentials !== 'ignore') ? ['401'] : []),
    ...(access === 'denyAll' || typeof access === 'object' ? ['403'] : []),
  ];
}

/** Adds the schemes that a requirement names and no source has defined. */
export function addSecuritySchemes(document: OpenApiDocument, options: DocumentOptions): void {
  const holders = [document, ...operationsOf(document).map(({ operation }) => operation)];
  const required = holders.flatMap(({ security }) => security ?? []);
  const known = { [BEARER_AUTH]: options.securityScheme ?? BEARER_JWT, ...options.securitySchemes };
  const missing = Object.entries(known).filter(
    ([name]) => required.some((schemes) => schemes?.[name]) && !document.components?.securitySchemes?.[name],
  );
  if (missing.length === 0) return;
  const added = { securitySchemes: plainCopy(Object.fromEntries(missing)) };
  document.components = merge(document.components, added, 'components');
}
