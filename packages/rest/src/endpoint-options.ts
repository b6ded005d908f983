import { type Endpoint, parse, TenonError } from '@tenon/core';
import type { IdempotencyOptions } from './idempotency/options.js';
import type { RateLimitOptions } from './rate-limit/options.js';

/** A built-in type of parameter, or the name of one of the application's `converters`. */
type TypeName = 'string' | 'integer' | 'number' | 'boolean' | 'bigint' | 'date' | (string & {});
/** By parameter. A name in brackets stands for a list of that type. */
export type DeclaredTypes = Readonly<Record<string, TypeName | readonly [TypeName]>>;

const BODY_FORMS = ['text', 'bytes', 'stream', 'parts'] as const;
const PARTS = ['params', 'query', 'headers', 'cookies', 'body'] as const;

/** The `server` member of a contract or of `@Path`, which applies to all its endpoints. */
export interface ContractServerOptions {
  /** Names that select the filters with the same `bindings`. An endpoint has its own and those of its contract. */
  readonly bindings?: readonly string[];
  /** In bytes, or text such as `10MiB`. It replaces the server's limit. */
  readonly maxBodySize?: number | string;
  /** Leaves the percent escapes in path, query and form values. */
  readonly encoded?: boolean;
  /**
   * A limit for each client, which counts beside those of the contract and the server. A contract's is one budget for
   * all its endpoints. `false` exempts from the wider limits.
   */
  readonly rateLimit?: RateLimitOptions | false;
  /** For endpoints with `idempotent`. Each option replaces the one of the contract or the server. */
  readonly idempotency?: IdempotencyOptions;
}

/** The `server` member of an endpoint. */
export interface EndpointServerOptions extends ContractServerOptions {
  /** Hands the body to the handler in this form instead of parsing it, whatever its media type. */
  readonly bodyAs?: (typeof BODY_FORMS)[number];
  /** The types that text is converted to, where the schema does not tell. */
  readonly types?: { readonly [Part in (typeof PARTS)[number]]?: DeclaredTypes };
}

declare module '@tenon/core' {
  interface ContractOptions {
    /** Options that only the server reads, such as a rate limit. */
    readonly server?: ContractServerOptions;
  }
  interface EndpointOptions {
    /** Options that only the server reads, such as a rate limit or a size limit for the body. */
    readonly server?: EndpointServerOptions;
  }
}

const MEMBERS: readonly string[] = [
  'bindings',
  'maxBodySize',
  'encoded',
  'rateLimit',
  'idempotency',
  'bodyAs',
  'types',
];

export function badEndpoint(message: string): TenonError {
  return new TenonError('TENON_BAD_ENDPOINT', message);
}

export type RouteOptions = EndpointServerOptions & { readonly maxBodySize?: number };

/** The endpoint's `server` options on top of those of its contract. */
export function serverOptionsOf(endpoint: Endpoint): RouteOptions {
  const { server: own, contract } = endpoint;
  const options = { ...contract.server, ...own };
  const stray = Object.keys(options).find((name) => !MEMBERS.includes(name));
  if (stray) throw badEndpoint(`"server.${stray}" means nothing. Use one of: ${MEMBERS.join(', ')}.`);
  if (options.bodyAs !== undefined && !BODY_FORMS.includes(options.bodyAs)) {
    throw badEndpoint(`"server.bodyAs" must be one of: ${BODY_FORMS.join(', ')}.`);
  }
  for (const name of Object.keys(options.types ?? {})) {
    if (!PARTS.some((part) => part === name && endpoint[part])) {
      throw badEndpoint(`"server.types.${name}" needs a "${name}" schema beside it.`);
    }
  }
  return {
    ...options,
    maxBodySize: options.maxBodySize === undefined ? undefined : parse.size(String(options.maxBodySize)),
    bindings: [contract.server?.bindings ?? [], own?.bindings ?? []].flat(),
  };
}
