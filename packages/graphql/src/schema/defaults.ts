import type { Problems } from '@tenon/core';
import { coerceInputValue, type GraphQLInputFieldConfig } from 'graphql';
import type { Declared } from '../api/definition.js';
import { badSchema } from '../errors.js';
import { stringifyExactly } from './exact-numbers.js';
import { asVariable } from './values.js';

interface Pending {
  readonly field: GraphQLInputFieldConfig;
  readonly type: Declared;
  readonly where: string;
  /** The field as its input type has copied it. An argument has not been copied yet. */
  readonly copy: () => { defaultValue: unknown } | undefined;
}

/** The defaults of arguments and input fields, which can be judged only once all types are whole. */
export class Defaults {
  readonly #pending: Pending[] = [];

  add(pending: Pending): void {
    if (pending.type?.definition?.default) this.#pending.push(pending);
  }

  /** They were added innermost first, so the default of an object is filled with those of its fields. */
  settle(problems: Problems): void {
    for (const { field, type, where, copy } of this.#pending) {
      try {
        const value = asVariable(type, type.definition.default?.value);
        const defaultValue = coerceInputValue(value, field.type);
        // This is how graphql 17 refuses a value, where 16 throws.
        if (defaultValue === undefined) throw new TypeError(`${stringifyExactly(value)} is no ${field.type}.`);
        Object.assign(copy() ?? field, { defaultValue });
      } catch (error) {
        problems.addError(where, badSchema(`Its default does not fit its type. ${(error as Error).message}`));
      }
    }
  }
}
