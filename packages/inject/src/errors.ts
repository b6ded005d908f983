import { TenonError } from '@tenon/core';
import { messageOf } from '@tenon/core/support';

export const CIRCULAR_IMPORT = 'If it is undefined, look for a circular import';

/** A scoped bean was used outside its scope, or after that had ended. */
export class ContextNotActiveError extends TenonError {
  override name = 'ContextNotActiveError';
  readonly bean: string;
  readonly scope: string;

  constructor(bean: string, scope: string) {
    const fix =
      scope === 'request'
        ? 'Use it while a request is served, or inside container.runInRequest().'
        : 'Use it while the context of that scope gives an open store.';
    super('TENON_INJECT_CONTEXT_NOT_ACTIVE', `${bean} has ${scope} scope, and no ${scope} is active. ${fix}`);
    this.bean = bean;
    this.scope = scope;
  }
}

/** A producer gave something that its scope cannot hold. */
export class IllegalProductError extends TenonError {
  override name = 'IllegalProductError';

  constructor(message: string) {
    super('TENON_INJECT_ILLEGAL_PRODUCT', message);
  }
}

export function badBean(message: string): TenonError {
  return new TenonError('TENON_INJECT_BAD_BEAN', message);
}

export function badOption(message: string): TenonError {
  return new TenonError('TENON_INJECT_BAD_OPTION', message);
}

export function misplaced(name: string, place: string): TenonError {
  return new TenonError('TENON_BAD_DECORATOR', `@${name} goes on ${place}.`);
}

/** What a callback or an observer threw, where one failure must not stop the rest. */
export interface Failure {
  readonly bean: string;
  readonly error: unknown;
}

export function aggregate(code: string, summary: string, failures: readonly Failure[]): AggregateError {
  const list = failures.map(({ bean, error }) => `${bean} (${messageOf(error)})`);
  const errors = failures.map(({ error }) => error);
  return Object.assign(new AggregateError(errors, `${summary}: ${list.join(', ')}.`), { code });
}

export function throwIfNotDestroyed(failures: readonly Failure[]): void {
  if (failures.length > 0) throw aggregate('TENON_INJECT_DESTROY_FAILED', 'Clean-up failed', failures);
}
