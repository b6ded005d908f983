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

/** By status, or under `default`. `body` is short for one `content` entry for each produced media type. */
export type ResponsesMetadata = Record<string, Response<AnySchema> & { body?: AnySchema }>;

/** The `openapi` member of a contract or of `@Path`. It applies to each operation that does not say otherwise. */
export type ContractOpenApiOptions = Pick<Operation, 'externalDocs' | 'servers' | 'security'> &
  Extensions & {
    hidden?: boolean;
    responses?: ResponsesMetadata;
    /** The errors that handlers may throw. The responses that their mappers declare are added. */
    errors?: readonly Class<unknown>[];
  };

/** The `openapi` member of an endpoint: a part of an OpenAPI operation, which is laid over the generated one. */
export type EndpointOpenApiOptions = ContractOpenApiOptions &
  Pick<Operation<AnySchema>, 'operationId' | 'requestBody' | 'callbacks'> & {
    parameters?: readonly (Parameter<AnySchema> & { hidden?: boolean })[];
  };

/** What the application says of itself. */
export interface ApplicationMetadata extends Extensions {
  /** The title defaults to `Generated API`, and the version to `1.0`. */
  readonly info?: Partial<Info>;
  readonly externalDocs?: ExternalDocs;
  readonly servers?: readonly Server[];
  /** Descriptions for the tags that endpoints use. */
  readonly tags?: readonly Tag[];
  readonly security?: Security;
  readonly webhooks?: Record<string, PathItem<AnySchema>>;
  readonly components?: Components<AnySchema>;
}

declare module '@tenon/core' {
  interface ContractOptions {
    readonly openapi?: ContractOpenApiOptions;
  }
  interface EndpointOptions {
    readonly openapi?: EndpointOpenApiOptions;
  }
  interface ErrorMapper<E> {
    /** The responses of the operations that list this error in `openapi.errors`. */
    readonly openapi?: { readonly responses: ResponsesMetadata };
  }
}
