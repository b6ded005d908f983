import type { Contract } from '../contract/contract.js';
import type { Point, Token } from '../module/module.js';
import { type Class, point, token } from '../module/token.js';

/** The classes that the app makes. A module looks through them for its marks, and asks the `Instantiator` for them. */
export const Components: Point<Class> = point('Components');

/** A check that a module adds for what it has opened, such as a connection pool. */
export interface HealthCheck {
  readonly name: string;
  readonly kinds: readonly ('liveness' | 'readiness' | 'startup' | 'wellness')[];
  /** It is down if it throws, or gives `false` or `{ status: 'DOWN' }`. */
  check(options: {
    /** Aborts when the check has taken too long. */
    signal: AbortSignal;
  }): unknown;
}
/** Add a `HealthCheck` here, and `health()` runs it. */
export const HealthChecks: Point<HealthCheck> = point('HealthChecks');

/** A contract that the app serves. */
export interface Resource {
  /** The endpoints to serve. */
  readonly contract: Contract;
  /** An object with a function for each endpoint, or a class with a method for each. */
  readonly handlers: object;
}
/** Add a `Resource` here, and `rest()` serves it. */
export const Resources: Point<Resource> = point('Resources');

/** A view of a module's live state for tools: plain JSON data, with secrets masked. */
export interface Inspector {
  readonly name: string;
  /** May give a promise. */
  inspect(): unknown;
  /** What a console may change, by name. The input is unchecked JSON: refuse it with a `TenonError`. */
  readonly actions?: Readonly<Record<string, (input: Readonly<Record<string, unknown>>) => unknown>> | undefined;
  /** What the actions have changed and a restart undoes, each in a few words. It is asked often, so keep it cheap. */
  alterations?(): readonly string[];
  /** Hands over what does not last, such as spans, until the returned function is called. */
  watch?(listener: (item: unknown) => void): () => void;
}
/** Add an `Inspector` here, and the development console shows it. */
export const Inspectors: Point<Inspector> = point('Inspectors');

/** Where a console serves this app, if one does. Without one, a module offers no action and records nothing for it. */
export const ActiveConsole: Token<{ readonly path: string } | undefined> = token('ActiveConsole', {
  create: () => undefined,
});
