import type { Class, JsonSchema, Schema } from '@tenon/core';
import type {
  Components,
  Extensions,
  ExternalDocs,
  Info,
  Operation,
  Parameter,
  PathItem,
  Response,
  Security,
  Server,
  Tag,
} from './model/types.js';

/** Wherever metadata holds a schema, it may be a validator or JSON Schema. */
type AnySchema = Schema | JsonSchema;

/** By status, by a range such as `4XX`, or under `default`. */
export type ResponsesMetadata = Record<
  string,
  Response<AnySchema> & {
    /** Short for one `content` entry for each media type that the endpoint produces. */
    body?: AnySchema;
  }
>;

/** The `openapi` member of a contract or of `@Path`. It applies to each operation that does not say otherwise. */
export type ContractOpenApiOptions = Pick<Operation, 'externalDocs' | 'servers' | 'security'> &
  Extensions & {
    /** Leaves the operation out of the document. It is still served. */
    hidden?: boolean;
    /** Further responses by status, or additions to the generated ones, such as headers. */
    responses?: ResponsesMetadata;
    /** The errors that handlers may throw. The responses that their mappers declare are added. */
    errors?: readonly Class<unknown>[];
  };

/** The `openapi` member of an endpoint: a part of an OpenAPI operation, which is laid over the generated one. */
export type EndpointOpenApiOptions = ContractOpenApiOptions &
  Pick<Operation<AnySchema>, 'operationId' | 'requestBody' | 'callbacks'> & {
    /** Additions to the generated parameters, matched by `name`. One with a new `name` and an `in` is added. */
    parameters?: readonly (Parameter<AnySchema> & {
      /** Leaves the parameter out of the document. A path parameter cannot be hidden. */
      hidden?: boolean;
    })[];
  };

/** What the application says of itself. */
export interface ApplicationMetadata extends Extensions {
  /** The title defaults to `Generated API`, and the version to `1.0`. */
  readonly info?: Partial<Info>;
  /** A link to further documentation of the API. */
  readonly externalDocs?: ExternalDocs;
  /** The base URLs of the API. The key `mp.openapi.servers` replaces them. */
  readonly servers?: readonly Server[];
  /** Descriptions for the tags that endpoints use. */
  readonly tags?: readonly Tag[];
  /** The security requirements of every operation that has none of its own. */
  readonly security?: Security;
  /** Requests that the API sends to its users, by name. */
  readonly webhooks?: Record<string, PathItem<AnySchema>>;
  /** Reusable parts that a `$ref` can name. A schema of your schema library may stand for any JSON Schema. */
  readonly components?: Components<AnySchema>;
}

declare module '@tenon/core' {
  interface ContractOptions {
    /** Additions to the OpenAPI operations of all its endpoints. */
    readonly openapi?: ContractOpenApiOptions;
  }
  interface EndpointOptions {
    /** A part of an OpenAPI operation, which is merged over the generated one. */
    readonly openapi?: EndpointOpenApiOptions;
  }
  interface ErrorMapper<E> {
    /** The responses of the operations that list this error in `openapi.errors`. */
    readonly openapi?: {
      /** By status. */
      readonly responses: ResponsesMetadata;
    };
  }
}
