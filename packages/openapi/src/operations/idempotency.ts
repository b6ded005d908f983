import type { Endpoint } from '@tenon/core';
import { fallback } from '../model/merge.js';
import type { Parameter, Response } from '../model/types.js';

const NAME = 'Idempotency-Key';
const ABOUT =
  'A new random value for each request, such as a UUID, and the same for each retry of it. A repeat gets the first answer.';

export const isKeyParameter = (parameter: Pick<Parameter, 'name' | 'in'>): boolean =>
  parameter.in === 'header' && parameter.name?.toLowerCase() === NAME.toLowerCase();

/** @param own what the endpoint's schema of its headers says of the same header. */
export function keyParameterOf({ idempotent }: Endpoint, own: Parameter | undefined): Parameter {
  return {
    name: NAME,
    in: 'header',
    description: own?.description ?? fallback(ABOUT),
    required: idempotent === 'required' || own?.required === true,
    schema: own?.schema ?? fallback({ type: 'string', minLength: 1 }),
  };
}

type Refusals = Readonly<Record<string, Pick<Response, 'description' | 'headers'>>>;

const KEY_REFUSALS: Refusals = {
  400: { description: `The ${NAME} is missing or malformed.` },
  409: {
    description: `A request with the same ${NAME} is still being processed.`,
    headers: { 'Retry-After': { description: 'The seconds to wait before a retry.', schema: { type: 'integer' } } },
  },
  422: { description: `The ${NAME} was used for another request.` },
};

/** What the server answers to a key that it cannot use. Invalid input may have one of the same statuses. */
export function keyRefusalsOf({ idempotent, contract }: Endpoint): Refusals {
  if (!idempotent) return {};
  const status = contract.validationResponse?.status ?? 400;
  const shared = KEY_REFUSALS[status];
  if (!shared) return KEY_REFUSALS;
  const description = `The request is invalid, or ${shared.description?.replace(/^The/, 'its').replace(/^A/, 'a')}`;
  return { ...KEY_REFUSALS, [status]: { ...shared, description } };
}
