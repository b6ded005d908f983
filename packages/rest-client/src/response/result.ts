import type { Endpoint, Schema, SchemaResult } from '@tenon/core';
import { isThenable, validateInput } from '@tenon/core/support';
import { type ClientResponse, HttpResponseError, operationOf, ResponseValidationError } from '../errors.js';
import type { OutgoingRequest } from '../providers/provider.js';
import type { ProviderSet } from '../providers/provider-set.js';
import type { ClientSettings } from '../settings.js';
import type { Decoded } from './decode.js';

/** @throws the first error that a mapper makes of the response. */
export async function rejectIfMapped(
  response: ClientResponse,
  request: OutgoingRequest,
  { mappers }: ProviderSet,
  { disableDefaultMapper }: ClientSettings,
): Promise<void> {
  const isError = response.status >= 400;
  for (const get of mappers) {
    const mapper = get();
    const handles = mapper.handles ? mapper.handles(response) : isError;
    const error = handles && (await mapper.toError(response, request));
    if (error) throw error;
  }
  if (isError && !disableDefaultMapper) throw new HttpResponseError(operationOf(request.endpoint), response);
}

/** For a status that the type of the result does not allow for. */
export function unexpected(operation: string, response: ClientResponse): ResponseValidationError {
  const message =
    response.status < 400
      ? `A ${response.status} is not the declared result. Set followRedirects, or list the status in "responses".`
      : `A ${response.status} is not the declared result. Add a mapper, or ask for the raw response.`;
  return new ResponseValidationError(operation, response, [{ message }]);
}

/** The result of a call. It has the type that the contract gives it, or else the call rejects. */
export async function resultOf(endpoint: Endpoint, decoded: Decoded): Promise<unknown> {
  const { response, fault } = decoded;
  const { status } = response;
  const isRaw = endpoint.client?.raw;
  const declared = status < 400 ? endpoint.responses?.[status] : undefined;
  const isSuccess = status < 300 || status === endpoint.status;
  if (!isSuccess && !declared) {
    if (isRaw) return { ...response, isExpected: false };
    if (endpoint.response) throw unexpected(operationOf(endpoint), response);
    return response.body;
  }
  if (fault) throw new ResponseValidationError(operationOf(endpoint), response, [{ message: fault }]);

  let { body } = response;
  // A status that is listed without a body stands for `undefined`.
  const takesResponse = isSuccess && !(declared && body === undefined);
  const schema =
    endpoint.method === 'HEAD' ? undefined : (declared?.body ?? (takesResponse ? endpoint.response : undefined));
  if (schema) {
    const checking = validateInput(schema, body);
    const first = isThenable(checking) ? await checking : checking;
    const result = first.issues ? ((await firstFit(schema, otherReadingsOf(decoded))) ?? first) : first;
    if (result.issues) throw new ResponseValidationError(operationOf(endpoint), response, result.issues);
    body = result.value;
  } else if (endpoint.response) {
    body = undefined;
  }
  return isRaw ? { ...response, body, isExpected: true } : body;
}

/** What else the body may stand for. Asking the schema works with every library, with or without JSON Schema. */
function otherReadingsOf({ response: { body }, essence }: Decoded): unknown[] {
  const isText = essence.startsWith('text/');
  if (body === undefined) return isText ? ['', null] : [null];
  if (body instanceof Uint8Array) return [new File([body], 'blob', { type: essence })];
  const isScalar =
    isText && typeof body === 'string' && /^\s*(true|false|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)\s*$/.test(body);
  return isScalar ? [JSON.parse(body.trim())] : [];
}

export async function firstFit(schema: Schema, values: readonly unknown[]): Promise<SchemaResult<unknown> | undefined> {
  for (const value of values) {
    const result = await validateInput(schema, value);
    if (!result.issues) return result;
  }
  return undefined;
}
