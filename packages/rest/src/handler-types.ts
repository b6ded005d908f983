import type { X509Certificate } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import type { Contract, PathVariables, Principal, Schema, SchemaOutput, SchemaSent } from '@tenon/core';
import type { Part } from './request/multipart.js';
import type { Validators } from './response/conditional.js';
import type { HttpResponse } from './response/responses.js';
import type { ServerEvent } from './response/server-event.js';

type MaybeCaller = Principal | undefined;

/** What every handler gets, whatever its endpoint declares. A spread copies only `principal` and `request`. */
export interface RequestFacts<Caller = MaybeCaller> {
  /** The verified caller. There always is one where the access rule asks for roles or for authentication. */
  readonly principal: Caller;
  /** Node's own request. */
  readonly request: IncomingMessage;
  /** Fires if the client leaves before the response is complete. */
  readonly signal: AbortSignal;
  /** Values that the filters and the handler of this request share. */
  readonly properties: Map<unknown, unknown>;
  /** The application's root as the client sees it, ending in a slash. `urlTo` makes an endpoint's URL from it. */
  readonly baseUrl: string;
  /** The peer's address, or under `trustProxy` the one that the proxies vouch for. `http.fetch` may know neither. */
  readonly clientAddress?: string | undefined;
  /** The client's TLS certificate, if it sent one to a port of Tenon's own and that has verified it. */
  readonly clientCertificate?: X509Certificate | undefined;
  /** The produced type that `Accept` chose. */
  readonly responseType: string | undefined;
  /** The last event that a reconnecting client has seen. */
  readonly lastEventId: string | undefined;
  /** Ends the request with 412 or 304 if its `If-*` headers say so. `undefined` means that the resource is absent. */
  readonly checkPreconditions: (current: Validators | undefined) => void;
}

type Member = 'params' | 'query' | 'headers' | 'cookies' | 'body';

/**
 * The parameter of a method of a resource class. The method's decorator checks `Parts` against its path and schemas.
 * `principal: Principal` may be among them if that decorator has `roles` or `access: 'authenticated'`.
 *
 * @example
 * find({ params }: Input<{ params: { id: string } }>) {}
 */
export type Input<Parts extends { [Name in Member | 'principal']?: unknown } = object> = Parts & RequestFacts;

type PartOf<Definition, Name extends Member, Otherwise> = Definition extends { readonly [P in Name]: Schema }
  ? SchemaOutput<Definition[Name]>
  : Otherwise;

type BodyAs<Form> = { readonly server: { readonly bodyAs: Form } };

type RequestBodyOf<Definition> =
  Definition extends BodyAs<infer Form>
    ? Form extends 'stream'
      ? Readable
      : Form extends 'parts'
        ? AsyncIterable<Part>
        : PartOf<Definition, 'body', Form extends 'text' ? string : Buffer>
    : PartOf<Definition, 'body', unknown>;

type Texts = Record<string, string | undefined>;

/** Its arguments are plain data types, so that a compiler's message shows those and not the schemas. */
export interface HandlerInput<Params, Query, Headers, Cookies, Body, Caller = MaybeCaller>
  extends RequestFacts<Caller> {
  readonly params: Params;
  readonly query: Query;
  readonly headers: Headers;
  readonly cookies: Cookies;
  readonly body: Body;
}

// The condition makes the compiler forget this alias, and print what it stands for.
export type EndpointInput<Definition, Path extends string, Caller> = Definition extends unknown
  ? HandlerInput<
      PartOf<Definition, 'params', Record<PathVariables<Path>, string>>,
      PartOf<Definition, 'query', Texts>,
      PartOf<Definition, 'headers', IncomingHttpHeaders>,
      PartOf<Definition, 'cookies', Texts>,
      RequestBodyOf<Definition>,
      Caller
    >
  : never;

type Guard = { readonly roles: readonly string[] } | { readonly access: 'authenticated' | object };

/** `Caller` if the endpoint's own access rule guarantees one, or it has no rule and that of `Group` does. */
export type CallerOf<Definition, Group, Caller> = Definition extends Guard
  ? Caller
  : [keyof Definition & ('roles' | 'access'), Group] extends [never, Guard]
    ? Caller
    : MaybeCaller;

type BodyOf<Declared> = Declared extends { readonly body: infer Body } ? SchemaSent<Body> : never;
type OtherBodies<Definition> = Definition extends { readonly responses: infer All } ? BodyOf<All[keyof All]> : never;

type Produced<Data, Type> = Type extends `text/event-stream${string}` ? AsyncIterable<Data | ServerEvent<Data>> : Data;
type SuccessOf<Definition, Data> = Definition extends { readonly produces: readonly (infer Type)[] }
  ? Produced<Data, Type>
  : Data;

type Answer<Body, Other, Also> = Body | HttpResponse<Body | Other | undefined> | Also;
/** The body itself, or a response that has it. Not a `PromiseLike`, whose mismatches fill a screen. */
type Result<Body, Other, Also> = Answer<Body, Other, Also> | Promise<Answer<Body, Other, Also>>;

export type EndpointResult<Definition, Also> = Definition extends { readonly response: infer Success }
  ? Result<SuccessOf<Definition, SchemaSent<Success>>, OtherBodies<Definition>, Also>
  : unknown;

export type TemplateOf<
  C extends Contract,
  Name extends keyof C['endpoints'],
> = `${C['path']}/${C['endpoints'][Name] extends { readonly path: infer Path extends string } ? Path : ''}`;

/**
 * The parameter of the handler for one endpoint of a contract. With `Principal` as the third argument, `principal`
 * cannot be `undefined` where the access rule guarantees a caller. Without it, a test may pass no principal.
 *
 * @example
 * add({ body, principal }: InputOf<typeof Books, 'add', Principal>) {}
 */
export type InputOf<
  C extends Contract,
  Name extends keyof C['endpoints'],
  Caller extends MaybeCaller = MaybeCaller,
> = EndpointInput<C['endpoints'][Name], TemplateOf<C, Name>, CallerOf<C['endpoints'][Name], C, Caller>>;

/**
 * A function for each endpoint of a contract. With `Handlers<C, Response>`, each may also return a Fetch `Response`.
 * The third argument is that of `InputOf`.
 */
export type Handlers<
  C extends Contract,
  Also extends Response = never,
  Caller extends MaybeCaller = MaybeCaller,
> = C extends unknown
  ? {
      readonly [Name in keyof C['endpoints']]: (
        input: InputOf<C, Name, Caller>,
      ) => EndpointResult<C['endpoints'][Name], Also>;
    }
  : never;

export type InjectedHandlers<C extends Contract, Values> = C extends unknown
  ? {
      readonly [Name in keyof C['endpoints']]: (
        input: InputOf<C, Name, Principal>,
        dependencies: Values,
      ) => EndpointResult<C['endpoints'][Name], Response>;
    }
  : never;
