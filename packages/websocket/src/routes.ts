import {
  type AccessRule,
  type AnyFunction,
  type App,
  type Authenticator,
  type Class,
  Instantiator,
  interceptAs,
  type Logger,
  type Problems,
} from '@tenon/core';
import {
  accessRuleOf,
  compileTemplate,
  construct,
  declaredRuleOf,
  handlerOf,
  handlerRuleOf,
  joinPaths,
  nameOf,
  parseTemplate,
  planDependencies,
  requireAuthenticator,
  requireKnownHooks,
  requireKnownOptions,
  type Template,
} from '@tenon/core/support';
import { Handled, isEndpoint, type SocketEndpoint, type SocketEndpointOptions } from './endpoint.js';
import { badEndpoint } from './errors.js';
import { type Decode, decoderOf, type Encode, encoderOf } from './messages.js';
import type { SocketHandlers } from './socket.js';

/** An endpoint, ready to serve. */
export interface Route {
  readonly path: string;
  readonly template: Template;
  readonly variables: readonly string[];
  readonly options: SocketEndpointOptions;
  /** The caller must pass all of them. */
  readonly rules: readonly AccessRule[];
  /** The name of the handlers' class, if they have one. */
  readonly bean: string | undefined;
  readonly handlers: SocketHandlers;
  readonly decode: Decode;
  readonly encode: Encode;
}

export interface Surroundings {
  readonly app?: App;
  readonly auth: Authenticator | undefined;
  readonly logger: Logger;
}

/** The subprotocol after which a browser lists its token. */
export const BEARER = 'bearer';

const HOOKS = ['authorize', 'onOpen', 'onMessage', 'onError', 'onMissed', 'onClose'];
const OPTIONS = ['incoming', 'outgoing', 'roles', 'access', 'protocols', 'name'];

/** The routes in the order in which they are tried. What is wrong goes to `problems`. */
export function routesOf(sources: readonly object[], surroundings: Surroundings, problems: Problems): Route[] {
  const listed = [...new Set(sources)].flatMap(
    (source, index) => problems.attempt(`endpoints[${index}]`, () => endpointsOf(source)) ?? [],
  );
  const byShape = new Map<string, Route>();
  for (const endpoint of listed.filter((one, index) => !isRepeated(one, index, listed))) {
    problems.attempt(String(endpoint.path), () => {
      const route = routeOf(endpoint, surroundings, problems);
      const rival = byShape.get(route.template.shape);
      if (rival) throw badEndpoint(`No client could tell it from the endpoint ${rival.path}. Keep one.`);
      byShape.set(route.template.shape, route);
    });
  }
  return [...byShape.values()].sort(byPrecedence);
}

function endpointsOf(source: object): SocketEndpoint[] {
  if (isEndpoint(source)) return [source];
  const type = classOf(source);
  const marks = type ? Handled.on(type) : [];
  if (marks.length > 0) return marks.map((endpoint) => endpoint.handle(source));
  throw badEndpoint('It is no endpoint. List what socketEndpoint() gives, or a class with @SocketHandler.');
}

/** An endpoint may be listed beside the bean that handles it. */
function isRepeated(
  { path, options, handlers, dependencies }: SocketEndpoint,
  index: number,
  all: readonly SocketEndpoint[],
): boolean {
  return all.some((other, at) => {
    if (other.path !== path || other.options !== options) return false;
    return other.handlers === handlers && other.dependencies === dependencies ? at < index : handlers === undefined;
  });
}

function classOf(handlers: object | undefined): Class | undefined {
  const type = typeof handlers === 'function' ? handlers : Object.getPrototypeOf(handlers ?? {})?.constructor;
  return type === Object ? undefined : type;
}

function routeOf(endpoint: SocketEndpoint, surroundings: Surroundings, problems: Problems): Route {
  const { options, handlers: given } = endpoint;
  if (typeof endpoint.path !== 'string' || /^\w+:\/\/|[?#]/.test(endpoint.path.replace(/\{.*\}/, ''))) {
    throw badEndpoint('Its path must be a template such as /rooms/{room}, with no host and no query.');
  }
  const path = joinPaths(endpoint.path);
  const parts = parseTemplate(path);
  const handlers = given && problems.attempt(path, () => handlersOf(endpoint, given, surroundings.app));
  requireSoundOptions(options);
  const type = classOf(given);
  const rules = [
    declaredRuleOf(options, badEndpoint),
    type && accessRuleOf(() => {}, type),
    given && handlerRuleOf(given, 'onOpen'),
  ].flatMap((rule) => rule ?? []);
  for (const rule of rules) requireAuthenticator(rule, path, surroundings.auth);
  const warn = (message: string): void => surroundings.logger.warn({ endpoint: path }, message);
  return {
    path,
    template: compileTemplate(parts),
    variables: parts.flatMap((part) => (typeof part === 'string' ? [] : part.name)),
    options,
    rules: [...new Set(rules)],
    bean: type && nameOf(type),
    handlers: handlers ?? {},
    decode: decoderOf(options.incoming),
    encode: encoderOf(path, options.outgoing, warn),
  };
}

function requireSoundOptions(options: SocketEndpointOptions): void {
  requireKnownOptions(options, OPTIONS, badEndpoint);
  for (const side of ['incoming', 'outgoing'] as const) {
    // Also if it is `undefined`, as from an import in a circle: messages would pass unchecked.
    if (side in options && typeof options[side]?.['~standard']?.validate !== 'function') {
      throw badEndpoint(`"${side}" is not a schema. Use one such as z.object({ ... }).`);
    }
  }
  const { protocols = ['none'] } = options;
  const isName = (name: unknown): boolean => typeof name === 'string' && /^[\w!#$%&'*+.^`|~-]+$/.test(name);
  if (!Array.isArray(protocols) || protocols.length === 0 || !protocols.every(isName) || protocols.includes(BEARER)) {
    throw badEndpoint(`"protocols" must list one or more names such as "chat.v1", other than "${BEARER}".`);
  }
}

function handlersOf(
  { path, options, dependencies }: SocketEndpoint,
  given: object,
  app: App | undefined,
): SocketHandlers {
  const type = classOf(given);
  if (!type) requireKnownHooks(given, HOOKS, badEndpoint);
  const names = HOOKS.filter((name) => handlerOf(given, name));
  if (names.length === 0) throw badEndpoint(`Its handlers have none of the methods ${HOOKS.join(', ')}.`);
  const target = targetOf(given, app) as () => Record<string, (...args: unknown[]) => unknown>;
  if (dependencies && type)
    throw badEndpoint('With dependencies, the handlers are an object of functions. A class uses @Inject instead.');
  const values =
    dependencies && planDependencies(dependencies, `the WebSocket endpoint ${path}`, app?.get(Instantiator));
  const owner = options?.name ?? /\w+/.exec(path)?.[0] ?? 'websocket';
  const callOf = (method: string): AnyFunction => {
    // Asked each time, since a scope may give each message an instance of its own.
    if (type) return (...args) => target()[method]?.(...args);
    const call = interceptAs({ app, owner, method }, handlerOf(given, method) as AnyFunction).bind(given);
    return values ? (...args) => Reflect.apply(call, undefined, [...args, values()]) : call;
  };
  const notFunction = HOOKS.find((name) => !type && name in given && !names.includes(name));
  if (notFunction) throw badEndpoint(`"${notFunction}" must be a function.`);
  const handlers: SocketHandlers = Object.fromEntries(names.map((name) => [name, callOf(name)]));
  return typeof given === 'function' ? refusingFields(handlers, target) : handlers;
}

/** Only an instance shows a handler that is written as a field. Unseen, an `authorize` would admit everyone. */
function refusingFields(handlers: SocketHandlers, target: () => Record<string, unknown>): SocketHandlers {
  const { authorize = () => true } = handlers;
  return {
    ...handlers,
    authorize(handshake) {
      const field = HOOKS.find((name) => !(name in handlers) && typeof target()[name] === 'function');
      if (field) throw badEndpoint(`"${field}" is a field of the handlers' class. Write it as a method.`);
      return authorize(handshake);
    },
  };
}

function targetOf(handlers: object, app: App | undefined): () => object {
  if (typeof handlers !== 'function') return () => handlers;
  if (app) return app.get(Instantiator).require(handlers as Class, 'websocket()');
  const instance = construct(handlers as Class, 'createWebSockets()');
  return () => instance;
}

function byPrecedence({ template: { precedence: ours } }: Route, { template: { precedence: theirs } }: Route): number {
  return ours.map((value, index) => (theirs[index] ?? 0) - value).find(Boolean) ?? 0;
}
