import {
  type AccessRule,
  type Class,
  type Marker,
  marker,
  type PathVariables,
  type Principal,
  type Schema,
  type SchemaOutput,
  type SchemaSent,
  TenonError,
} from '@tenon/core';
import type { Dependencies, DependencyValues } from '@tenon/core/support';
import type { InjectedHandlers, Socket, SocketHandlers, SocketTypes } from './socket.js';

/** What the messages of an endpoint look like, and who may connect to it. */
export interface SocketEndpointOptions {
  /** What clients send, as JSON. Without a schema, a handler gets each message as a string or a `Buffer`. */
  readonly incoming?: Schema;
  /** What clients are sent, as JSON. Without a schema, a message is a string or bytes. */
  readonly outgoing?: Schema;
  /** The caller needs one of these roles. Short for `access: { roles }`. */
  readonly roles?: readonly string[];
  /** Who may connect: `permitAll`, `authenticated`, `denyAll` or `{ roles }`. By default anyone may. */
  readonly access?: AccessRule;
  /** The subprotocols that the endpoint speaks, the best first. A client must then offer one of them. */
  readonly protocols?: readonly string[];
  /** Names function handlers in the keys, metrics and spans of their interceptors. The default is the path's first word. */
  readonly name?: string;
}

/** A path with its schemas and roles, and perhaps its handlers. */
export interface SocketEndpoint<T extends SocketTypes = SocketTypes> {
  readonly path: string;
  readonly options: SocketEndpointOptions;
  readonly handlers: object | undefined;
  readonly dependencies: Dependencies | undefined;
  /**
   * Returns the same endpoint with handlers that have dependencies. `dependencies` names tokens, beans, or anything else
   * that `@Inject` takes, and each handler gets their values as its last argument. Only an app can supply them.
   *
   * @example
   * const chat = Chat.handle({ log: Logger }, { onOpen: (socket, { log }) => log.info({ id: socket.id }, 'Joined') });
   */
  handle<const D extends Dependencies>(
    dependencies: D,
    handlers: InjectedHandlers<T, DependencyValues<D>>,
  ): SocketEndpoint<T>;
  /** Gives the same endpoint with handlers: an object of functions, a class that the app makes, or an instance. */
  handle(handlers: SocketHandlers<T> | Class<SocketHandlers<T>>): SocketEndpoint<T>;
}

type NeedsCaller = { roles: readonly string[] } | { access: 'authenticated' | { roles: readonly string[] } };

/** The socket that an endpoint's handlers get. */
export type SocketOf<Endpoint> = Endpoint extends SocketEndpoint<infer T> ? Socket<T> : never;

/** The message that an endpoint's `onMessage` gets. */
export type IncomingOf<Endpoint> = Endpoint extends SocketEndpoint<infer T> ? T['incoming'] : never;

/**
 * Describes a WebSocket endpoint. The types of its handlers follow from the path and the schemas.
 *
 * @example
 * const chat = socketEndpoint('/rooms/{room}', { incoming: Said, outgoing: Heard, roles: ['user'] }).handle({
 *   onMessage: ({ text }, socket) => socket.broadcast({ from: socket.principal.name, text }),
 * });
 */
export function socketEndpoint<const Path extends string, Options extends SocketEndpointOptions = Record<never, never>>(
  path: Path,
  options?: Options,
): SocketEndpoint<{
  params: { readonly [Name in PathVariables<Path>]: string };
  incoming: Options extends { incoming: infer S } ? SchemaOutput<S> : string | Buffer;
  outgoing: Options extends { outgoing: infer S } ? SchemaSent<S> : string | Uint8Array;
  principal: Options extends NeedsCaller ? Principal : Principal | undefined;
}> {
  return endpointWith(path, options ?? {}, undefined);
}

function endpointWith<T extends SocketTypes>(
  path: string,
  options: SocketEndpointOptions,
  handlers: object | undefined,
  dependencies?: Dependencies,
): SocketEndpoint<T> {
  function handle(...given: object[]): SocketEndpoint<T> {
    const [first, second] = given;
    // Handlers that are missing, as from an import in a circle, must not pass for an endpoint that has none.
    if (given.length < 2) return endpointWith(path, options, first ?? {});
    return endpointWith(path, options, second ?? {}, (first ?? {}) as Dependencies);
  }
  return { path, options, handlers, dependencies, handle };
}

export const isEndpoint = (value: unknown): value is SocketEndpoint =>
  typeof (value as Partial<SocketEndpoint> | undefined)?.handle === 'function' && 'options' in Object(value);

export const Handled: Marker<SocketEndpoint> = marker('@SocketHandler', 'websocket');

/**
 * Makes a class the handler of an endpoint, as `endpoint.handle(Class)` does, and checks its methods' types.
 * `websocket()` finds it among the beans of `injection()`.
 *
 * @example
 * \@SocketHandler(Chat)
 * class ChatRoom {
 *   onMessage({ text }: IncomingOf<typeof Chat>, socket: SocketOf<typeof Chat>) {}
 * }
 */
export function SocketHandler<T extends SocketTypes>(
  endpoint: SocketEndpoint<T>,
): (type: Class<SocketHandlers<T>>, context?: ClassDecoratorContext) => void {
  if (isEndpoint(endpoint)) return Handled.mark(endpoint);
  throw new TenonError('TENON_BAD_DECORATOR', 'Write @SocketHandler(endpoint), with what socketEndpoint() gives.');
}
