import type { Endpoint } from '@tenon/core';
import type { Exchange } from '../exchange.js';
import { essenceOf, isJson, JSON_TYPE } from '../media/media-types.js';
import type { Surroundings } from '../plan.js';
import type { RequestValidationError } from '../request/validation.js';
import { compileOutgoing } from './outgoing.js';
import type { Reply } from './reply.js';
import { violatedResponse } from './result.js';

export type ValidationReply = (exchange: Exchange, error: RequestValidationError) => Promise<Reply>;

/** Answers invalid input as the contract's `validationResponse` says, if it has one. */
export function compileValidationReply(
  name: string,
  endpoint: Endpoint,
  { logger, settings }: Surroundings,
): ValidationReply | undefined {
  const declared = endpoint.contract.validationResponse;
  if (!declared) return undefined;
  const outgoing = compileOutgoing(declared.body, { name, endpoint, logger, validates: settings.validateResponses });
  return async ({ responseType }, { violations }) => {
    const value = declared.map(violations);
    const checked = outgoing ? await outgoing(value) : { value };
    if (checked.issues) throw violatedResponse(name, checked.issues);
    const type = responseType && isJson(essenceOf(responseType)) ? responseType : JSON_TYPE;
    return { status: declared.status, headers: { 'content-type': type }, body: checked.value };
  };
}
