import { TenonError } from '@tenon/core';

export const badOption = (message: string) => new TenonError('TENON_STORE_BAD_OPTION', message);

/** Takes what is left of an options object once the known members are destructured. */
export function refuseOthers(others: object): void {
  const [unknown] = Object.keys(others);
  if (unknown) throw badOption(`"${unknown}" is not an option. Check its spelling.`);
}

export const isName = (value: unknown): value is string => typeof value === 'string' && value.trim() !== '';

export const isListOf = (list: unknown, type: 'string' | 'function'): boolean =>
  Array.isArray(list) && list.every((item) => typeof item === type);
