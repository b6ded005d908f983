import { TenonError } from '@tenon/core';

export const badOption = (message: string) => new TenonError('TENON_STORE_BAD_OPTION', message);

export const isName = (value: unknown): value is string => typeof value === 'string' && value.trim() !== '';

export const isListOf = (list: unknown, type: 'string' | 'function'): boolean =>
  Array.isArray(list) && list.every((item) => typeof item === type);
