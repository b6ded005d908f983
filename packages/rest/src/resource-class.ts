import {
  type Class,
  type ClassDecorator,
  type Contract,
  type ContractOptions,
  type EndpointDefinition,
  type EndpointOptions,
  type Marker,
  marker,
  type Principal,
  TenonError,
} from '@tenon/core';
import { acceptingDraft, lineageOf, nameOf } from '@tenon/core/support';
import type { CallerOf, EndpointInput, EndpointResult } from './handler-types.js';
import { withHandlerRules } from './routing/access-rules.js';

const Roots: Marker<ContractOptions & { path: string }> = marker();
const Endpoints: Marker<EndpointDefinition> = marker();

/**
 * Makes a class a resource, whose methods with `@GET`, `@POST` and so on are the endpoints below `path`. The class
 * gets a static `contract` that describes them.
 *
 * @example
 * @Path('/books')
 * class BookResource {
 *   @GET() list() { return ['Emma']; }
 * }
 */
export function Path(path: string, options: ContractOptions = {}): ClassDecorator {
  return acceptingDraft((type, context) => {
    if (typeof type !== 'function' || (context && context.kind !== 'class')) {
      const fix = "Give a method's path to its own decorator, as in @GET('/{id}').";
      throw new TenonError('TENON_BAD_DECORATOR', `@Path goes on a class. ${fix}`);
    }
    Roots.mark({ ...options, path })(type, context);
    Object.defineProperty(type, 'contract', {
      configurable: true,
      // A getter, because decorators above this one have not run yet, and a subclass has endpoints of its own.
      get(this: Class): Contract {
        return contractOfClass(this);
      },
    });
  });
}

export function contractOfClass(type: Class): Contract {
  const [root] = lineageOf(type).flatMap((ancestor) => Roots.on(ancestor));
  if (!root) {
    const fix = 'Add one, or list implement(contract, handlers). An Express router goes in "afterRoutes".';
    throw new TenonError('TENON_REST_BAD_RESOURCE', `It has no @Path. ${fix}`);
  }
  const endpoints: Record<string, EndpointDefinition> = {};
  for (const { name, value } of Endpoints.onMethods(type)) {
    if (Object.hasOwn(endpoints, name)) {
      throw new TenonError('TENON_BAD_ENDPOINT', `${name} has two HTTP method decorators. Keep one.`);
    }
    endpoints[name] = value;
  }
  return withHandlerRules({ ...root, name: nameOf(type), endpoints }, type);
}

/** It returns nothing, or the compiler would report each mistake a second time, for the returned method. */
interface Checking<Method> {
  (method: Method, context: ClassMethodDecoratorContext): void;
  <M extends Method>(prototype: object, name: string, descriptor: TypedPropertyDescriptor<M>): void;
}

type EndpointDecorator<Options, Template extends string> = Checking<
  (input: EndpointInput<Options, Template, CallerOf<Options, unknown, Principal>>) => EndpointResult<Options, Response>
>;

/** A misspelt `role` would otherwise compile, and leave the endpoint open. */
type Exact<Options> = Options & Record<Exclude<keyof Options, keyof EndpointOptions>, never>;

export interface HttpMethod {
  <const Template extends string = '', const Options extends EndpointOptions = Record<never, never>>(
    path?: Template,
    options?: Exact<Options>,
  ): EndpointDecorator<Options, Template>;
  <const Options extends EndpointOptions>(options: Exact<Options>): EndpointDecorator<Options, ''>;
}

function httpMethod(method: string): HttpMethod {
  return (first: string | EndpointOptions = '', options: EndpointOptions = {}) => {
    if (typeof first === 'string') return Endpoints.mark({ ...options, method, path: first });
    if (typeof first === 'function' || typeof options === 'string') {
      throw new TenonError('TENON_BAD_DECORATOR', `Write @${method}(), not @${method}.`);
    }
    return Endpoints.mark({ ...first, method });
  };
}

/**
 * Makes a method of a `@Path` class answer `GET`, and `HEAD` too unless another method does. Both arguments are
 * optional: a path below that of the class, and the options that an endpoint of a contract takes.
 *
 * @example
 * @GET('/{id}', { response: Book })
 * find({ params }: Input<{ params: { id: string } }>) { return this.books.get(params.id); }
 */
export const GET: HttpMethod = httpMethod('GET');

/**
 * Like `@GET`, for `HEAD`. You need it only to skip the work of the `GET` handler, which otherwise answers.
 *
 * @example
 * @HEAD('/{id}')
 * exists({ params }: Input<{ params: { id: string } }>) { return respond(this.books.has(params.id) ? 200 : 404); }
 */
export const HEAD: HttpMethod = httpMethod('HEAD');

/**
 * Like `@GET`, for `POST`. The status is 200, or 204 without a result, unless you set `status` or return `created()`.
 *
 * @example
 * @POST({ body: Book, status: 201 })
 * add({ body }: Input<{ body: Book }>) { this.books.set(body.id, body); }
 */
export const POST: HttpMethod = httpMethod('POST');

/**
 * Like `@GET`, for `PUT`.
 *
 * @example
 * @PUT('/{id}', { body: Book })
 * replace({ params, body }: Input<{ params: { id: string }; body: Book }>) { this.books.set(params.id, body); }
 */
export const PUT: HttpMethod = httpMethod('PUT');

/**
 * Like `@GET`, for `PATCH`.
 *
 * @example
 * @PATCH('/{id}', { body: Book.partial() })
 * change({ params, body }: Input<{ params: { id: string }; body: Partial<Book> }>) { this.update(params.id, body); }
 */
export const PATCH: HttpMethod = httpMethod('PATCH');

/**
 * Like `@GET`, for `DELETE`. A method that returns nothing answers 204.
 *
 * @example
 * @DELETE('/{id}', { roles: ['librarian'] })
 * remove({ params }: Input<{ params: { id: string } }>) { this.books.delete(params.id); }
 */
export const DELETE: HttpMethod = httpMethod('DELETE');

/**
 * Like `@GET`, for `OPTIONS`. Without it, the server answers 204 with an `Allow` header.
 *
 * @example
 * @OPTIONS()
 * describe() { return noContent().withHeaders({ 'accept-patch': 'application/merge-patch+json' }); }
 */
export const OPTIONS: HttpMethod = httpMethod('OPTIONS');
