import { type ClientResponse, operationOf } from '../errors.js';
import { normalise } from '../request/headers.js';
import type { Request } from '../request/request.js';
import type { ClientProvider, FilterAnswer, ReceivedResponse } from './provider.js';

export type Role = 'onRequest' | 'onResponse' | 'toError' | 'read' | 'write' | 'toText';

/** Asked at each use, since the container may have another instance for each request. */
export type Getter<R extends Role> = () => ClientProvider & Required<Pick<ClientProvider, R>>;

export async function filterRequest(
  filters: readonly Getter<'onRequest'>[],
  request: Request,
): Promise<ReceivedResponse | undefined> {
  for (const get of filters) {
    const answer = await get().onRequest(request);
    normalise(request.headers, `${operationOf(request.endpoint)}: the header`);
    // An arrow function may return the value of an assignment.
    if (typeof answer?.status === 'number') return responseOf(answer);
  }
  return undefined;
}

function responseOf({ status, headers: given, body }: FilterAnswer): ReceivedResponse {
  const headers = { ...given } as Record<string, string | string[]>;
  normalise(headers, "A filter's header");
  if (body === undefined || body instanceof Uint8Array) return { status, headers, bytes: Buffer.from(body ?? []) };
  const isText = typeof body === 'string';
  headers['content-type'] ??= isText ? 'text/plain' : 'application/json';
  return { status, headers, bytes: Buffer.from(isText ? body : JSON.stringify(body)) };
}

export async function filterResponse(
  filters: readonly Getter<'onResponse'>[],
  response: ReceivedResponse,
  request: Request,
): Promise<void> {
  for (const get of filters) await get().onResponse(response, request);
}

export async function rejectIfMapped(
  mappers: readonly Getter<'toError'>[],
  response: ClientResponse,
  request: Request,
): Promise<void> {
  const isError = response.status >= 400;
  for (const get of mappers) {
    const mapper = get();
    const handles = mapper.handles ? mapper.handles(response) : isError;
    const error = handles && (await mapper.toError(response, request));
    if (error) throw error;
  }
}
