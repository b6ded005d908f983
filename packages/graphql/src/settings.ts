import { type Class, type Problems, parse, type Settings } from '@tenon/core';
import {
  LONGEST_TIMER_MS,
  requireKnownOptions,
  type SocketLimitOptions,
  type SocketLimits,
  settingsTable,
  socketSettings,
} from '@tenon/core/support';
import type { Declared } from './api/definition.js';
import type { Operation } from './api/operations.js';
import { badOption } from './errors.js';

/** What the API consists of, and its limits. In an app, a config key overrides the option of the same meaning. */
export interface GraphQLOptions {
  /** Objects whose members are `query(...)` and its like, or classes or instances with `@Query` and similar methods. */
  apis?: readonly (Class | Readonly<Record<string, Operation>> | object)[];
  /** Types that no field refers to, such as the implementations of an interface. */
  types?: readonly Declared[];
  /** The URL path at which the API is served. The default is `/graphql`. */
  path?: string;
  /** Whether clients may read the schema. The default is `true`. */
  introspection?: boolean;
  /** What clients see when the message of a resolver's error is hidden. The default is `Server Error`. */
  defaultErrorMessage?: string;
  /** The names of error classes, with their subclasses, whose messages clients may see besides `GraphQLException`. */
  showErrorMessage?: readonly string[];
  /** The names of error classes, with their subclasses, whose messages are hidden. The nearest listed class decides. */
  hideErrorMessage?: readonly string[];
  /**
   * The largest request body, in bytes or as text such as `2MiB`. The default is 1 MiB, or in an app the server's
   * limit.
   */
  maxBodySize?: number | string;
  /** The largest query text, in bytes or as text such as `200KiB`. The default is 100 KiB. */
  maxDocumentSize?: number | string;
  /** How many names, values and punctuation marks a document may have. The default is 10,000. */
  maxTokens?: number;
  /** How deeply fields may be nested. The default is 20, and the standard introspection query needs 15. */
  maxDepth?: number;
  /** How many aliases a document may have, with its fragments written out. The default is 100. */
  maxAliases?: number;
  /** How many fields a document may select, with its fragments written out. The default is 1000. */
  maxFields?: number;
  /** How many fields and list items one result may have. The default is 100,000. */
  maxResultFields?: number;
  /** The limits and allowed origins of the WebSockets, which are served if the API has a subscription. */
  subscriptions?: SubscriptionSocketOptions;
}

export interface SubscriptionSocketOptions extends SocketLimitOptions {
  /** How long a client may take to send `connection_init`, in milliseconds or as text. The default is `10s`. */
  initTimeout?: number | string;
  /** How many operations one connection may run at the same time. The default is 100. */
  maxOperations?: number;
  /** How many events of a `from` source may wait for one subscriber before it gets an error. The default is 1000. */
  maxQueuedEvents?: number;
}

export type SubscriptionSettings = SocketLimits &
  Readonly<Record<'initTimeout' | 'maxOperations' | 'maxQueuedEvents', number>>;

type Converted = 'maxBodySize' | 'maxDocumentSize' | 'subscriptions';

export interface GraphQLSettings extends Readonly<Required<Omit<GraphQLOptions, Converted>>> {
  readonly subscriptions: SubscriptionSettings;
  readonly maxBodySize: number | undefined;
  readonly maxDocumentSize: number;
}

function parsePath(text: string): string {
  if (/^(\/[\w~-][\w.~-]*)+$/.test(text)) return text;
  throw badOption('It must be a plain path such as /graphql, with no slash at the end.');
}

function parseClassNames(text: string): string[] {
  const names = parse.list(text).map((name) => name.slice(name.lastIndexOf('.') + 1));
  if (names.every((name) => /^[\p{ID_Continue}$]+$/u.test(name))) return names;
  throw badOption('It must be a list of the names of error classes.');
}

function atLeast(least: number, convert: (text: string) => number = parse.int): (text: string) => number {
  return (text) => {
    if (convert(text) >= least) return convert(text);
    throw badOption(`It must be ${least} or more.`);
  };
}

export const ENDPOINT = settingsTable('tenon.graphql.', {
  path: {
    type: parsePath,
    default: '/graphql',
    about:
      'The URL path at which the API is served. If the handler is mounted under a prefix, the path follows that prefix.',
  },
  introspection: {
    type: parse.boolean,
    default: true,
    about:
      '`false` hides the schema from clients. It turns off `schema.graphql`, introspection queries, and the "Did you mean" hints in errors.',
  },
});

export const ERRORS = settingsTable('mp.graphql.', {
  defaultErrorMessage: {
    key: 'defaultErrorMessage',
    type: String,
    default: 'Server Error',
    about: "The message that clients see when the message of a resolver's error is hidden.",
  },
  showErrorMessage: {
    key: ['showErrorMessage', 'exceptionsWhiteList'],
    type: parseClassNames,
    default: '',
    about:
      'The names of the error classes whose messages clients may see. A name also covers subclasses. If an error matches this list and `hideErrorMessage`, its nearest class decides. The second key is the former name of the first.',
  },
  hideErrorMessage: {
    key: ['hideErrorMessage', 'exceptionsBlackList'],
    type: parseClassNames,
    default: '',
    about:
      'The names of the error classes whose messages are hidden from clients. A name also covers subclasses. If an error matches this list and `showErrorMessage`, its nearest class decides. The second key is the former name of the first.',
  },
});

/** Outside an app, where no server has a limit of its own. */
export const MAX_BODY_SIZE = 1_048_576;

export const LIMITS = settingsTable('tenon.graphql.', {
  maxBodySize: {
    type: atLeast(1, parse.size),
    shownDefault: `${MAX_BODY_SIZE}, or in an app the HTTP server's limit`,
    about: 'The largest request body, in bytes or as text such as `2MiB`. A larger body is answered with status 413.',
  },
  maxDocumentSize: {
    type: atLeast(1, parse.size),
    default: 102_400,
    about: 'The largest GraphQL document (the text of a query), in bytes or as text such as `200KiB`.',
  },
  maxTokens: {
    type: atLeast(1),
    default: 10_000,
    about: 'The maximum number of tokens (names, values and punctuation marks) in a GraphQL document.',
  },
  maxDepth: {
    type: atLeast(1),
    default: 20,
    about:
      'How deeply fields may be nested. `{ a { b } }` has a depth of 2, and the standard introspection query has a depth of 15.',
  },
  maxAliases: {
    type: atLeast(0),
    default: 100,
    about: 'The maximum number of aliases in a document, counted over all its operations.',
  },
  maxFields: {
    type: atLeast(1),
    default: 1000,
    about: 'The maximum number of selected fields in a document, counted over all its operations.',
  },
  maxResultFields: {
    type: atLeast(1),
    default: 100_000,
    about:
      "The maximum number of fields and list items in one result. A failed resolver counts as 20 fields, and every 10 values written in a field's arguments count as one more field. Past the limit, no more resolvers start and `data` is `null`, but a mutation that has already run is not undone.",
  },
});

export const SUBSCRIPTIONS = settingsTable('tenon.graphql.subscriptions.', {
  ...socketSettings(),
  initTimeout: {
    type: (text) => Math.min(atLeast(1, parse.duration)(text), LONGEST_TIMER_MS),
    default: '10s',
    about: 'How long a client may take to send `connection_init`. After that, its connection is closed with code 4408.',
  },
  maxOperations: {
    type: atLeast(1),
    default: 100,
    about:
      'How many operations one connection may run at the same time. A further operation is answered with an error.',
  },
  maxQueuedEvents: {
    type: atLeast(1),
    default: 1000,
    about:
      'How many events of a shared source (the option `from`) may wait for one slow subscriber. Beyond that, its subscription ends with an error.',
  },
});

export type Limit = keyof typeof LIMITS.rows;

/** What is wrong goes to `problems`, and its default stands in. */
export function resolveSettings(options: GraphQLOptions, problems: Problems, settings?: Settings): GraphQLSettings {
  const known = ['apis', 'types', 'subscriptions', ...ENDPOINT.options, ...ERRORS.options, ...LIMITS.options];
  problems.attempt('graphql', () => requireKnownOptions(options, known, badOption));
  const { subscriptions = {} } = options ?? {};
  problems.attempt('subscriptions', () => requireKnownOptions(subscriptions, SUBSCRIPTIONS.options, badOption));

  function listed<T>(name: string, list: readonly T[] = []): readonly T[] {
    if (Array.isArray(list)) return list;
    problems.addError(name, badOption('It must be an array.'));
    return [];
  }

  const source = { settings, options, problems };
  return {
    apis: listed('apis', options.apis),
    types: listed('types', options.types),
    ...ENDPOINT.read(source),
    ...ERRORS.read(source),
    ...LIMITS.read(source),
    subscriptions: SUBSCRIPTIONS.read({
      ...source,
      options: subscriptions,
      optionName: (name) => `subscriptions.${name}`,
    }),
  };
}
