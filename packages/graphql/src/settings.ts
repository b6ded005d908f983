import { type Class, type Problems, parse, readSetting, type Settings } from '@tenon/core';
import { requireKnownOptions } from '@tenon/core/support';
import type { Declared } from './api/definition.js';
import type { Operation } from './api/operations.js';
import { badOption } from './errors.js';

/** In an app, each key outranks the option of the same meaning. */
export interface GraphQLOptions {
  /** Classes with `@Query` methods, instances of them, or objects of `query(...)` and its kin. */
  apis?: readonly (Class | Readonly<Record<string, Operation>> | object)[];
  /** Types that no field leads to, such as those behind an interface. */
  types?: readonly Declared[];
  path?: string;
  /** Whether clients may read the schema. */
  introspection?: boolean;
  /** What clients see in place of a message that is not shown. */
  defaultErrorMessage?: string;
  /** Names of error classes, which cover their subclasses. */
  showErrorMessage?: readonly string[];
  hideErrorMessage?: readonly string[];
  /** In bytes, or text such as `2MiB`. */
  maxBodySize?: number | string;
  /** In bytes, or text such as `200KiB`. */
  maxDocumentSize?: number | string;
  maxTokens?: number;
  maxDepth?: number;
  maxAliases?: number;
  /** How many fields a document selects, with its fragments written out. */
  maxFields?: number;
  /** How many fields and list items one result has. */
  maxResultFields?: number;
}

export interface GraphQLSettings extends Readonly<Required<Omit<GraphQLOptions, 'maxBodySize' | 'maxDocumentSize'>>> {
  readonly maxBodySize: number | undefined;
  readonly maxDocumentSize: number;
}

export type Limit = Extract<keyof GraphQLOptions, `max${string}`>;

export const KEYS = {
  path: 'tenon.graphql.path',
  introspection: 'tenon.graphql.introspection',
  defaultErrorMessage: 'mp.graphql.defaultErrorMessage',
  showErrorMessage: 'mp.graphql.showErrorMessage',
  hideErrorMessage: 'mp.graphql.hideErrorMessage',
  maxBodySize: 'tenon.graphql.max-body-size',
  maxDocumentSize: 'tenon.graphql.max-document-size',
  maxTokens: 'tenon.graphql.max-tokens',
  maxDepth: 'tenon.graphql.max-depth',
  maxAliases: 'tenon.graphql.max-aliases',
  maxFields: 'tenon.graphql.max-fields',
  maxResultFields: 'tenon.graphql.max-result-fields',
} as const;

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

/** What is wrong goes to `problems`, and its default stands in. */
export function resolveSettings(options: GraphQLOptions, problems: Problems, settings?: Settings): GraphQLSettings {
  problems.attempt('graphql', () => requireKnownOptions(options, ['apis', 'types', ...Object.keys(KEYS)], badOption));

  function read<T>(name: keyof typeof KEYS, convert: (text: string) => T, oldKey?: string): T | undefined {
    const key = oldKey && settings?.get(KEYS[name]) === undefined ? oldKey : KEYS[name];
    const given =
      options[name] === undefined ? undefined : problems.attempt(name, () => convert(String(options[name])));
    return (settings && problems.attempt(key, () => readSetting(settings, key, convert))) ?? given;
  }

  function listed<T>(name: string, list: readonly T[] = []): readonly T[] {
    if (Array.isArray(list)) return list;
    problems.addError(name, badOption('It must be an array.'));
    return [];
  }

  return {
    apis: listed('apis', options.apis),
    types: listed('types', options.types),
    path: read('path', parsePath) ?? '/graphql',
    introspection: read('introspection', parse.boolean) ?? true,
    defaultErrorMessage: read('defaultErrorMessage', String) ?? 'Server Error',
    showErrorMessage: read('showErrorMessage', parseClassNames, 'mp.graphql.exceptionsWhiteList') ?? [],
    hideErrorMessage: read('hideErrorMessage', parseClassNames, 'mp.graphql.exceptionsBlackList') ?? [],
    maxBodySize: read('maxBodySize', atLeast(1, parse.size)),
    maxDocumentSize: read('maxDocumentSize', atLeast(1, parse.size)) ?? 102_400,
    maxTokens: read('maxTokens', atLeast(1)) ?? 10_000,
    maxDepth: read('maxDepth', atLeast(1)) ?? 20,
    maxAliases: read('maxAliases', atLeast(0)) ?? 100,
    maxFields: read('maxFields', atLeast(1)) ?? 1000,
    maxResultFields: read('maxResultFields', atLeast(1)) ?? 100_000,
  };
}
