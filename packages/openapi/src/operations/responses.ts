import { STATUS_CODES } from 'node:http';
import { type Class, type Endpoint, type ErrorMapper, type JsonSchema, Priorities } from '@tenon/core';
import { lineageOf, nameOf } from '@tenon/core/support';
import type { ResponsesMetadata } from '../metadata.js';
import { fallback, merge } from '../model/merge.js';
import type { Content, Operation, Response } from '../model/types.js';
import { ProblemDetails } from '../schemas/problem.js';
import { badMetadata, type Context, contentOf, essenceOf } from './context.js';
import { labelOf } from './endpoints.js';
import { keyRefusalsOf } from './idempotency.js';
import { RATE_LIMIT_HEADERS } from './rate-limit.js';
import { accessRefusalsOf } from './security.js';

const EVENT_STREAM = 'text/event-stream';

const isError = (status: string): boolean => /^[45]/.test(status);

/** Invalid input is answered in JSON, whatever the endpoint produces. */
const jsonInPlaceOf = (type: string): string => (/[/+]json$/.test(essenceOf(type)) ? type : 'application/json');

/** @param earlier what the reader or the file says of the same operation. */
export function responsesOf(
  endpoint: Endpoint,
  context: Context,
  earlier: Operation | undefined,
): Operation['responses'] {
  const { response, produces, params, query, headers, cookies, body } = endpoint;
  const { schemas } = context;
  const where = labelOf(endpoint);
  const declared = declarationsOf(endpoint, context.errorMappers);

  const declaredSuccess = Object.keys({ ...earlier?.responses, ...declared }).find((status) => status.startsWith('2'));
  const success = String(endpoint.status ?? (response || produces ? 200 : (declaredSuccess ?? 204)));
  const isLimited = context.isRateLimited(endpoint);
  const keyRefusals = keyRefusalsOf(endpoint);
  // The endpoint's `responses` list it already, in place of the 400.
  const invalid = endpoint.contract.validationResponse;
  const problem = (): Content => ({
    'application/problem+json': { schema: schemas.use(ProblemDetails, 'output', where) },
  });
  const refusals = [
    ...(!invalid && (params || query || headers || cookies || body) ? ['400'] : []),
    ...accessRefusalsOf(endpoint, context.security),
    ...(isLimited ? ['429'] : []),
    ...Object.keys(keyRefusals),
  ];

  function generatedContent(status: string, given: ResponsesMetadata[string]): Content | undefined {
    const source = given.body ?? (status === success ? response : undefined);
    if (status === '204' || status === '304') return undefined;
    if (source || (status === success && produces)) {
      const schema = source && schemas.resolve<JsonSchema>(source, 'schema', where);
      // Only the success streams. OpenAPI takes a stream for the list of its items.
      const types =
        status === String(invalid?.status)
          ? produces?.map(jsonInPlaceOf)
          : produces?.filter((type) => status === success || essenceOf(type) !== EVENT_STREAM);
      return contentOf(types, (type) => ({
        schema: schema && type === EVENT_STREAM ? { type: 'array', items: schema } : schema,
      }));
    }
    // Unless a source says otherwise, an error is a problem document.
    if (!isError(status) || given.content) return undefined;
    return fallback(problem());
  }

  function describe(status: string): Response {
    const given = declared[status] ?? {};
    const { body: _, ...members } = given;
    const metadata = schemas.resolve<Response>(members, 'response', where);
    if (metadata.$ref) return metadata;
    const refusal = keyRefusals[status];
    const description = fallback(
      refusal?.description ?? STATUS_CODES[status] ?? (status === 'default' ? 'Any other answer' : `Status ${status}`),
    );
    const known = isLimited && status === '429' ? RATE_LIMIT_HEADERS : refusal?.headers;
    const own = generatedContent(status, given);
    // The handler may have a use of its own for the status, and the refusal of a key is a problem document still.
    const content = refusal && (given.body || given.content) ? { ...problem(), ...own } : own;
    return merge({ description, headers: known && fallback(known), content }, metadata, 'response');
  }

  // The server answers a result of null or undefined with 204, unless the endpoint names its status.
  const streams = produces?.length && produces.every((type) => essenceOf(type) === EVENT_STREAM);
  const mayBeEmpty = response && !endpoint.status && !streams && schemas.acceptsNothing(response);
  const statuses = new Set([success, ...(mayBeEmpty ? ['204'] : []), ...refusals, ...Object.keys(declared)]);
  return Object.fromEntries([...statuses].map((status) => [status, describe(status)]));
}

/** For each status, the nearest declaration: the endpoint's, else its group's, else that of an error's mapper. */
function declarationsOf(endpoint: Endpoint, mappers: readonly ErrorMapper[]): ResponsesMetadata {
  const group = endpoint.contract.openapi;
  const errors = [...(group?.errors ?? []), ...(endpoint.openapi?.errors ?? [])];
  const declared: ResponsesMetadata = Object.assign({}, ...errors.map((type) => responsesOfError(type, mappers)));
  Object.assign(declared, group?.responses);
  // The endpoint declares its success by its result alone.
  if (endpoint.response || endpoint.status) delete declared[endpoint.status ?? 200];

  const own: ResponsesMetadata = endpoint.responses ?? {};
  const added = endpoint.openapi?.responses ?? {};
  for (const status of Object.keys({ ...own, ...added })) declared[status] = { ...own[status], ...added[status] };
  const stray = Object.keys(declared).find((status) => !/^([1-5](\d\d|XX)|default)$/.test(status));
  if (stray) throw badMetadata(`"${stray}" is no status. Write one such as 404, 4XX or default.`);
  return declared;
}

/** The server picks the mapper in the same way: the nearest class, then the lowest priority. */
function responsesOfError(type: Class<unknown>, mappers: readonly ErrorMapper[]): ResponsesMetadata {
  const ranked = mappers.toSorted((a, b) => (a.priority ?? Priorities.user) - (b.priority ?? Priorities.user));
  const [mapper] = lineageOf(type as Class).flatMap((ancestor) => ranked.filter((each) => each.type === ancestor));
  if (mapper?.openapi?.responses) return mapper.openapi.responses;
  throw badMetadata(`It lists the error ${nameOf(type)}, which needs an error mapper with "openapi.responses".`);
}
