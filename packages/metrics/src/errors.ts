import { TenonError } from '@tenon/core';

export const badOption = (message: string): TenonError => new TenonError('TENON_METRICS_BAD_OPTION', message);

export function refuseValue(message: string): never {
  throw new TenonError('TENON_METRICS_BAD_VALUE', message);
}
