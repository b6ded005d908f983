import type { JsonSchema } from '@tenon/core';

// Type aliases rather than interfaces, so that a document fits wherever plain JSON data is asked for.
// `S` is what stands where a schema goes: JSON Schema in a document, and also a validator in metadata.

export type Extensions = { [key: `x-${string}`]: unknown };

/** In metadata, `$ref` may be just the name of a component. */
type Referable = Extensions & {
  /** Points to a component. In metadata, it may be just the name of the component. */
  $ref?: string;
  /** A text for readers of the document. It may use Markdown. */
  description?: string;
};

export type ExternalDocs = Extensions & {
  /** The absolute URL of the documentation. */
  url: string;
  /** What the reader finds there. */
  description?: string;
};

export type Info = Extensions & {
  /** The name of the API. */
  title: string;
  /** The version of your API, not that of OpenAPI. */
  version: string;
  /** One line about the API. */
  summary?: string;
  /** An introduction to the API. It may use Markdown. */
  description?: string;
  /** The URL of the terms of service. */
  termsOfService?: string;
  /** Whom to ask about the API. */
  contact?: Extensions & {
    /** A person or an organisation. */
    name?: string;
    /** A page with contact details. */
    url?: string;
    /** An email address. */
    email?: string;
  };
  /** The licence under which the API is offered. */
  license?: Extensions & {
    /** Such as `Apache 2.0`. */
    name: string;
    /** An SPDX expression. It cannot be combined with `url`. */
    identifier?: string;
    /** The URL of the licence's text. */
    url?: string;
  };
};

export type Server = Extensions & {
  /** The base URL, which may be relative to the document and may hold `{variables}`. */
  url: string;
  /** Tells this server from the others, such as `Staging`. */
  description?: string;
  /** The variables in `url`, by name. */
  variables?: Record<
    string,
    Extensions & {
      /** The value that is used unless the reader picks another. */
      default: string;
      /** The values to pick from. */
      enum?: string[];
      /** What the variable stands for. */
      description?: string;
    }
  >;
};

export type Tag = Extensions & {
  /** As in the `tags` of endpoints. */
  name: string;
  /** Introduces the operations that have this tag. */
  description?: string;
  /** A link to further documentation of these operations. */
  externalDocs?: ExternalDocs;
};

/** Alternatives, each with the schemes that must all be met, and their scopes. `{}` admits anonymous callers. */
export type Security = Record<string, string[]>[];

type OAuthFlow = {
  /** Required for the flows `implicit` and `authorizationCode`. */
  authorizationUrl?: string;
  /** Required for every flow but `implicit`. */
  tokenUrl?: string;
  /** Where a refresh token is exchanged. */
  refreshUrl?: string;
  /** A description of each scope, by its name. */
  scopes: Record<string, string>;
};

export type SecurityScheme = Referable & {
  /** The kind of credentials, which decides the other members that are needed. */
  type?: 'apiKey' | 'http' | 'oauth2' | 'openIdConnect' | 'mutualTLS';
  /** For `apiKey`: the name of the header, query parameter or cookie. */
  name?: string;
  /** For `apiKey`: where the key is sent. */
  in?: 'query' | 'header' | 'cookie';
  /** For `http`: the scheme in `Authorization`, such as `bearer`. */
  scheme?: string;
  /** For a bearer token: a hint at its format, such as `JWT`. */
  bearerFormat?: string;
  /** For `oauth2`: the flows that are supported. */
  flows?: { [Flow in 'implicit' | 'password' | 'clientCredentials' | 'authorizationCode']?: OAuthFlow };
  /** For `openIdConnect`: the URL of the discovery document. */
  openIdConnectUrl?: string;
};

type Example = Referable & {
  /** One line about the example. */
  summary?: string;
  /** The example itself. */
  value?: unknown;
  /** The URL of an example that is not in the document. */
  externalValue?: string;
};
type Examples = {
  /** One sample value. */
  example?: unknown;
  /** Several sample values by name, in place of `example`. */
  examples?: Record<string, Example>;
};
type Style = {
  /** How a list or an object is written. It only describes: the server follows the endpoint's `encoding`. */
  style?: string;
  /** Whether each item or member is a parameter of its own. */
  explode?: boolean;
  /** Whether reserved characters, such as `/`, are sent without percent-encoding. */
  allowReserved?: boolean;
};
type Encoding<S> = Extensions &
  Style & {
    /** The media type of this part of a form. */
    contentType?: string;
    /** Further headers of this part. */
    headers?: Record<string, Header<S>>;
  };

export type MediaType<S = JsonSchema> = Extensions &
  Examples & {
    /** The schema of a body of this media type. */
    schema?: S;
    /** How the members of a form are written, by name. */
    encoding?: Record<string, Encoding<S>>;
  };

export type Content<S = JsonSchema> = Record<string, MediaType<S>>;

export type Header<S = JsonSchema> = Referable &
  Examples &
  Style & {
    /** Whether it must be present. */
    required?: boolean;
    /** Tells readers to stop using it. */
    deprecated?: boolean;
    /** The schema of its value. */
    schema?: S;
    /** In place of `schema`, for a value that has a media type, such as JSON. */
    content?: Content<S>;
  };

export type Parameter<S = JsonSchema> = Header<S> & {
  /** The parameter's name, as the client sends it. */
  name?: string;
  /** The part of the request that has it. */
  in?: 'path' | 'query' | 'header' | 'cookie';
  /** Whether a query parameter may be sent with no value. */
  allowEmptyValue?: boolean;
};

export type RequestBody<S = JsonSchema> = Referable & {
  /** Whether a request must have a body. */
  required?: boolean;
  /** The body, by media type. */
  content?: Content<S>;
};

export type Link = Referable & {
  /** The operation that the link leads to. */
  operationId?: string;
  /** A reference to that operation, in place of `operationId`. */
  operationRef?: string;
  /** Values or runtime expressions for that operation's parameters, by name. */
  parameters?: Record<string, unknown>;
  /** A value or a runtime expression for that operation's body. */
  requestBody?: unknown;
  /** Where that operation is served. */
  server?: Server;
};

export type Response<S = JsonSchema> = Referable & {
  /** The response headers, by name. */
  headers?: Record<string, Header<S>>;
  /** The body, by media type. */
  content?: Content<S>;
  /** Operations that can be called with values from this response, by name. */
  links?: Record<string, Link>;
};

/** Path items by runtime expression, or a `$ref`. */
export type Callback<S = JsonSchema> = { [expression: string]: PathItem<S> | string };

export type Operation<S = JsonSchema> = Extensions & {
  /** Unique in the document. For an endpoint, the default is the endpoint's name. */
  operationId?: string;
  /** The groups in which the operation is listed. */
  tags?: string[];
  /** One line about the operation. */
  summary?: string;
  /** A longer text about the operation. It may use Markdown. */
  description?: string;
  /** A link to further documentation of the operation. */
  externalDocs?: ExternalDocs;
  /** Tells readers to stop using the operation. */
  deprecated?: boolean;
  /** Its path, query, header and cookie parameters. */
  parameters?: Parameter<S>[];
  /** The body that the operation takes. */
  requestBody?: RequestBody<S>;
  /** By status, by a range such as `4XX`, or under `default`. */
  responses?: Record<string, Response<S>>;
  /** Requests that the API sends back to the caller, by name. */
  callbacks?: Record<string, Callback<S>>;
  /** Security requirements, of which a caller must meet one. An empty list requires nothing. */
  security?: Security;
  /** Base URLs that replace the document's for this operation. */
  servers?: Server[];
};

export const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'] as const;
export type Method = (typeof METHODS)[number];

export type PathItem<S = JsonSchema> = Referable & { [M in Method]?: Operation<S> } & {
  /** One line about all operations of the path. */
  summary?: string;
  /** Base URLs that replace the document's for this path. */
  servers?: Server[];
  /** Parameters that all operations of the path have. */
  parameters?: Parameter<S>[];
};

export type Components<S = JsonSchema> = Extensions & {
  /** Named schemas. Those that endpoints use and that have an `id` are added by themselves. */
  schemas?: Record<string, S>;
  /** Responses that several operations share. */
  responses?: Record<string, Response<S>>;
  /** Parameters that several operations share. */
  parameters?: Record<string, Parameter<S>>;
  /** Examples that several places share. */
  examples?: Record<string, Example>;
  /** Request bodies that several operations share. */
  requestBodies?: Record<string, RequestBody<S>>;
  /** Headers that several responses share. */
  headers?: Record<string, Header<S>>;
  /** The ways to send credentials, by the names that `security` uses. */
  securitySchemes?: Record<string, SecurityScheme>;
  /** Links that several responses share. */
  links?: Record<string, Link>;
  /** Callbacks that several operations share. */
  callbacks?: Record<string, Callback<S>>;
  /** Path items that several paths or webhooks share. */
  pathItems?: Record<string, PathItem<S>>;
};

/** An OpenAPI 3.1 document: plain JSON data. */
export type OpenApiDocument = Extensions & {
  openapi: string;
  jsonSchemaDialect?: string;
  info: Info;
  externalDocs?: ExternalDocs;
  servers?: Server[];
  tags?: Tag[];
  security?: Security;
  paths: Record<string, PathItem>;
  webhooks?: Record<string, PathItem>;
  components?: Components;
};

export type PartialDocument = Partial<Omit<OpenApiDocument, 'info'>> & {
  info?: Partial<Info>;
};
