import type { ErrorMapper, HttpProblem } from '@tenon/core';
import { errorMapper } from '@tenon/rest';
import { HttpResponseError, TransportError } from '@tenon/rest-client';

const badGateway = (detail: string): HttpProblem => ({ status: 502, detail });

/** Unmapped, a failure of the employee service would be a 500, as if this service had a bug. */
export const upstreamErrors: ErrorMapper[] = [
  errorMapper(TransportError, () => badGateway('The employee service cannot be reached.')),
  errorMapper(HttpResponseError, ({ response }) => badGateway(`The employee service answered ${response.status}.`)),
];
