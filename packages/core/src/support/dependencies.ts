import { Problems, TenonError } from '../errors.js';
import type { Instantiator } from '../interception/instantiator.js';
import type { Key, ValueOf } from '../module/token.js';

/** What `optional`, `lazy` and their like in `@tenon/inject` give. Its one symbol has the type that it yields. */
interface Need {
  /** The name of the function that made it. */
  readonly mode: string;
  /** What it asks for. */
  readonly key: unknown;
}
type YieldOf<N> = NonNullable<N[keyof N & symbol]> extends () => infer Value ? Value : never;

/** The dependencies of a function, by name. Each is a token, a bean, or anything else that `@Inject` takes. */
export type Dependencies = Readonly<Record<string, Key | Need>>;

/** What a function with these dependencies is given. */
export type DependencyValues<D> = {
  readonly [Name in keyof D]: D[Name] extends Need ? YieldOf<D[Name]> : ValueOf<D[Name]>;
};

/**
 * Has the app check the dependencies of a function. Call it in the `plan` stage.
 *
 * @param owner names the function in errors and in the graph of beans, such as `the resource books`.
 * @param instantiator that of the app. Without an app, the dependencies are refused.
 * @returns a getter for their values, which works once the app runs.
 */
export function planDependencies(dependencies: Dependencies, owner: string, instantiator?: Instantiator): () => object {
  requireSound(dependencies);
  if (!instantiator) {
    const fix = 'Run it in an app, or make the values yourself and let the function refer to them.';
    throw new TenonError('TENON_NEEDS_INJECTION', `It has dependencies, which only an app can supply. ${fix}`);
  }
  const names = Object.keys(dependencies);

  // As a class with an inject list, they are resolved and checked exactly as those of a bean are.
  class Holder {
    static readonly tenonName = owner;
    static readonly inject = Object.values(dependencies);
    readonly values: object;

    constructor(...values: unknown[]) {
      this.values = Object.freeze(Object.fromEntries(names.map((name, index) => [name, values[index]])));
    }
  }

  try {
    const holder = instantiator.require(Holder, owner);
    return () => holder().values;
  } catch (error) {
    if (!(error instanceof TenonError && error.code === 'TENON_NEEDS_INJECTION')) throw error;
    const getters = withoutContainer(dependencies, owner, instantiator);
    let holder: Holder | undefined;
    return () => {
      holder ??= new Holder(...getters.map((get) => get()));
      return holder.values;
    };
  }
}

function requireSound(dependencies: Dependencies): void {
  if (typeof dependencies !== 'object' || dependencies === null || Array.isArray(dependencies)) {
    throw new TenonError('TENON_BAD_VALUE', 'Its dependencies must be an object that names each, as in { db: Db }.');
  }
  for (const [name, entry] of Object.entries(dependencies)) {
    if (typeof Object(entry).name === 'string' || 'mode' in Object(entry)) continue;
    const fix = 'If it is undefined, look for a circular import.';
    throw new TenonError('TENON_BAD_VALUE', `Its dependency "${name}" is no class or token. ${fix}`);
  }
}

function withoutContainer(dependencies: Dependencies, owner: string, instantiator: Instantiator): (() => unknown)[] {
  const problems = new Problems();
  const getters = Object.entries(dependencies).flatMap(
    ([name, entry]) =>
      problems.attempt(owner, () => {
        if ('name' in entry) return instantiator.require(entry, `"${name}"`);
        const fix = 'Add injection() from @tenon/inject to the modules.';
        throw new TenonError(
          'TENON_NEEDS_INJECTION',
          `"${name}" uses ${entry.mode}(), which needs a container. ${fix}`,
        );
      }) ?? [],
  );
  problems.throwIfAny();
  return getters;
}
