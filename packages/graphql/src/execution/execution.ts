import type DataLoader from 'dataloader';
import { GraphQLError, type GraphQLResolveInfo, type GraphQLType, getNullableType, isListType } from 'graphql';
import type { ResolverContext } from '../api/operations.js';
import { Levels, levelOf } from './levels.js';

export type Loader = DataLoader<unknown, unknown>;

/** Gives what some work gave, or throws what it threw. */
type Outcome = () => unknown;

function outcomeOf(work: () => unknown): Outcome {
  try {
    const value = work();
    return () => value;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

function entryOf<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  const known = map.get(key);
  if (known) return known;
  const created = create();
  map.set(key, created);
  return created;
}

/** The state of one operation while it runs. */
export class Execution {
  readonly context: ResolverContext;
  /** Only if the schema has a batch. */
  readonly levels: Levels | undefined;
  /** By field, then by level and arguments. */
  readonly loaders = new Map<object, Map<string, Loader>>();
  /** The errors that came with partial results, of which graphql-js knows nothing. */
  readonly partialErrors: GraphQLError[] = [];
  /** By a field's node, then by its parent type and level: a fragment can bring one node to several of these. */
  readonly #byPlace = new Map<unknown, Map<GraphQLType, Outcome[]>>();
  #fieldsLeft: number;
  #halt: GraphQLError | undefined;

  constructor(context: ResolverContext, maxResultFields: number, hasBatches: boolean) {
    this.context = context;
    this.#fieldsLeft = maxResultFields;
    this.levels = hasBatches ? new Levels() : undefined;
  }

  get isTooLarge(): boolean {
    return this.#fieldsLeft < 0;
  }

  /** A field's arguments are the same for all its parents, and may be large. So `work` on them is done once. */
  once<T>(info: GraphQLResolveInfo, work: () => T): T {
    // Not by the list of nodes, which graphql 17 makes anew for each parent.
    const byParentType = entryOf(this.#byPlace, info.fieldNodes[0], () => new Map<GraphQLType, Outcome[]>());
    const byLevel = entryOf(byParentType, info.parentType, () => []);
    const level = levelOf(info);
    byLevel[level] ??= outcomeOf(work);
    return byLevel[level]() as T;
  }

  /** Lists that lead to each other multiply, so a small document can ask for more than memory holds. */
  count(weight = 1): void {
    this.#fieldsLeft -= weight;
    this.requireRunning();
  }

  /**
   * Items count too, since they may have no field that is resolved here, only `__typename`.
   * @returns the value, with an array in place of any other iterable: that can be counted only by using it up.
   */
  countItems(value: unknown, type: GraphQLType): unknown {
    if (typeof value !== 'object' || value === null || !(Symbol.iterator in value)) return value;
    const list = getNullableType(type);
    if (!isListType(list)) return value;
    if (Array.isArray(value) && !isListType(getNullableType(list.ofType))) {
      this.count(value.length);
      return value;
    }
    return Array.from(value as Iterable<unknown>, (item) => {
      this.count();
      return this.countItems(item, list.ofType);
    });
  }

  requireRunning(): void {
    if (this.#fieldsLeft >= 0) return;
    // With a path, graphql-js takes it as it is, and makes no new error for each field.
    this.#halt ??= new GraphQLError('The operation has ended.', { path: [] });
    throw this.#halt;
  }

  isHalt(error: GraphQLError): boolean {
    return error === this.#halt;
  }

  /** A failed non-null field ends an operation while others are under way. They must start no more work. */
  end(): void {
    this.#fieldsLeft = -1;
  }
}
