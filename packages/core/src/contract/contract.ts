import type { AccessRule } from './access.js';
import type { Encodings } from './encoding.js';
import type { Schema } from './schema.js';
import type { ValidationResponse, WithValidationResponse } from './validation-response.js';

/** Options that a contract sets for all its endpoints, and an endpoint can replace. Custom ones begin with `x-`. */
export interface SharedOptions {
  /** The caller needs one of these roles. Short for `access: { roles }`. */
  readonly roles?: readonly string[];
  /** Who may call. By default anyone may. An endpoint's rule replaces that of its contract. */
  readonly access?: AccessRule;
  /**
   * With `ignore`, the server does not look at credentials, so there is never a caller and a bad token is no obstacle,
   * as a login needs. It cannot go with a rule that needs a caller. The default is `verify`.
   */
  readonly credentials?: 'verify' | 'ignore';
  /** The media types of the request body. The default is `application/json` with a `body` schema, and else any. */
  readonly consumes?: readonly string[];
  /** The media types of the response, among which `Accept` chooses. With a `response` schema, the default is JSON. */
  readonly produces?: readonly string[];
  /** Groups the operations in the OpenAPI document. */
  readonly tags?: readonly string[];
  /** Promises that senders always pass the decoded value of a zod codec. A codec whose two sides look alike needs it. */
  readonly alwaysEncode?: boolean;
  /** Ends the path in a slash, as FastAPI and Django may need. Without it, a slash at the end of `path` is dropped. */
  readonly trailingSlash?: boolean;
}

/** Any value. It has lists inferred as mutable, as OpenAPI's model has them, so that emitted declarations fit that. */
type OpenApiValue =
  OpenApiValue[] | { readonly [name: string]: OpenApiValue } | NonNullable<unknown> | null | undefined;

/**
 * What only one package reads. That package narrows its member to the exact type, so a contract compiles where the
 * package is missing, as the server is from a front end.
 */
interface PackageOptions {
  /** Options that only the server, `@tenon/rest`, reads, such as a rate limit. */
  readonly server?: object;
  /** Options that only `@tenon/rest-client` reads. */
  readonly client?: object;
  /** Additions to the OpenAPI document, which only `@tenon/openapi` reads. */
  readonly openapi?: object | { readonly [name: string]: OpenApiValue };
}

/** The last argument of `contract` and of `@Path`. It applies to all the endpoints. */
export interface ContractOptions extends SharedOptions, PackageOptions {
  /** Describes the contract's `tags` in the OpenAPI document. */
  readonly description?: string;
  /** The answer to invalid input, made by `validationResponse()`. The default is a 400 problem document. */
  readonly validationResponse?: ValidationResponse;
}

/** What an endpoint takes and gives. Schemas come from any Standard Schema library, such as zod or Valibot. */
export interface EndpointOptions extends SharedOptions, PackageOptions {
  /** An object with a member for each variable of the path. Without it, the variables are strings. */
  readonly params?: Schema;
  /** An object with a member for each query parameter. The server converts the text to each member's type. */
  readonly query?: Schema;
  /** The list parameters of the query that travel as `k=a,b`, and not as `k=a&k=b`. */
  readonly commaSeparated?: readonly string[];
  /**
   * How values of the path, the query and a form travel, by name, where that is not as plain text.
   *
   * @example
   * encoding: { query: { filter: { style: 'deepObject' } }, body: { tags: { contentType: 'application/json' } } }
   */
  readonly encoding?: Encodings;
  /** An object with a member for each request header that the endpoint reads. Names match in any case. */
  readonly headers?: Schema;
  /** An object with a member for each cookie that the endpoint reads. */
  readonly cookies?: Schema;
  /** The request body, which is JSON unless `consumes` says otherwise. */
  readonly body?: Schema;
  /** The body of a success. For an endpoint that produces `text/event-stream`, it is the data of one event. */
  readonly response?: Schema;
  /** The status of a success. By default it is 200, or 204 without a result. */
  readonly status?: number;
  /** The other answers, by status. The server checks their bodies, and the client and OpenAPI get their types. */
  readonly responses?: Readonly<
    Record<
      number,
      {
        /** When this status is sent, for the OpenAPI document. */
        readonly description?: string;
        /** Without it, OpenAPI shows an error status as a problem document. */
        readonly body?: Schema;
      }
    >
  >;
  /** One line about the operation, for the OpenAPI document. */
  readonly summary?: string;
  /** A longer text for the OpenAPI document, which may use Markdown. */
  readonly description?: string;
  /** Marks the operation as deprecated in the OpenAPI document. It is served as before. */
  readonly deprecated?: boolean;
  /** A repeat with the same `Idempotency-Key` gets the first answer. With `required`, a call without a key is refused. */
  readonly idempotent?: boolean | 'required';
}

/** One endpoint of a contract: an HTTP method, a path and its options. */
export interface EndpointDefinition extends EndpointOptions {
  /** The HTTP method, in upper case. */
  readonly method: 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS' | (string & {});
  /** A template below the contract's path, such as `/{id}`. By default the endpoint is at the contract's path. */
  readonly path?: string;
}

/** The endpoints of a contract, by the name that their handler and their client method have. */
export type EndpointDefinitions = Readonly<Record<string, EndpointDefinition>>;

/** Plain data that describes endpoints. The server, the client and the OpenAPI document all read it. */
export interface Contract<Endpoints extends EndpointDefinitions = EndpointDefinitions, Path extends string = string>
  extends ContractOptions {
  /** Names the contract in config keys, metrics, spans and error messages. */
  readonly name: string;
  /** The path that all its endpoints are below. */
  readonly path: Path;
  /** By the name that their handler and their client method have. */
  readonly endpoints: Endpoints;
}

/** Only these are inferred, so that the compiler still finds a misspelling among the others. */
type TypedOption = 'roles' | 'access' | 'validationResponse';

/** Keeps a rule that guarantees a caller in the contract's type, where the types of its handlers can find it. */
type GuardOf<Options> = Options extends { readonly roles: readonly string[] }
  ? { readonly roles: readonly string[] }
  : Options extends { readonly access: 'authenticated' | object }
    ? { readonly access: 'authenticated' | { readonly roles: readonly string[] } }
    : unknown;

/** A misspelt `role` would otherwise compile, and leave the endpoint open. */
type NoUnknownMembers<Endpoints> = {
  [Name in keyof Endpoints]: Record<Exclude<keyof Endpoints[Name], keyof EndpointDefinition>, never>;
};

/**
 * Describes a group of HTTP endpoints as plain data, with options for all of them. If `roles` or `access` is sure to
 * be there and asks for a caller, the type of a handler's `principal` leaves out `undefined`.
 */
export function contract<
  const Path extends string,
  const Endpoints extends EndpointDefinitions,
  const Options = object,
>(
  name: string,
  path: Path,
  endpoints: Endpoints & NoUnknownMembers<Endpoints>,
  options: ContractOptions & Pick<Options, keyof Options & TypedOption>,
): Contract<WithValidationResponse<Endpoints, Options>, Path> & GuardOf<Options>;
/**
 * Describes a group of HTTP endpoints as plain data. `@tenon/rest` serves a contract, `@tenon/rest-client` calls it
 * and `@tenon/openapi` documents it, all with the same types. It can be bundled for a browser.
 *
 * @param name names the contract in config keys, metrics, spans and error messages.
 * @param path the path that all its endpoints are below.
 * @example
 * const Books = contract('books', '/books', {
 *   find: { method: 'GET', path: '/{id}', params: z.object({ id: z.int() }), response: Book },
 *   add: { method: 'POST', body: Book, status: 201, roles: ['librarian'] },
 * });
 */
export function contract<const Path extends string, const Endpoints extends EndpointDefinitions>(
  name: string,
  path: Path,
  endpoints: Endpoints & NoUnknownMembers<Endpoints>,
  options?: ContractOptions,
): Contract<Endpoints, Path>;
export function contract(
  name: string,
  path: string,
  endpoints: EndpointDefinitions,
  options: ContractOptions = {},
): Contract {
  // The response brings this function along, so that a page whose contracts have none does not download it.
  const declared = Object(options?.validationResponse).declareIn?.(endpoints);
  return { ...options, name, path, endpoints: declared ?? endpoints };
}
