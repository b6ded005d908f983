import type { IncomingMessage, ServerResponse } from 'node:http';
import { AccessError, type ErrorMapper } from '@tenon/core';
import type { Service } from '../app/assembly.js';
import { Exchange } from '../exchange.js';
import { compileMappers } from '../response/error-mappers.js';
import type { Fail } from '../response/failures.js';
import { dropBodyHeaders } from '../response/head.js';
import { NO_SELECTION } from '../routing/selection.js';

/** Writes the answer to an error. It never fails. */
export type ErrorAnswer = (response: ServerResponse) => Promise<void>;

/** For an error from a route of the host. It gives `undefined` if that is the host's own affair. */
export type ErrorJudge = (error: unknown, request: IncomingMessage, passed?: Exchange) => ErrorAnswer | undefined;

export function compileErrorJudge(service: Service, mappers: readonly ErrorMapper[], fail: Fail): ErrorJudge {
  // A mapper for every error is meant for Tenon's endpoints, and would take the host's own 404s.
  const specific = mappers.filter(({ type }) => type !== Error && type !== Object);
  // With stand-ins, so that the real mapper runs only once.
  const isKnown = compileMappers(specific.map(({ type }) => ({ type, map: () => ({ status: 500 }) })));

  return (thrown, request, passed) => {
    // The route wanted a caller after all, so the client learns why its credentials gave none.
    const error = (thrown instanceof AccessError && thrown.status === 401 && passed?.credentialFault) || thrown;
    if (passed) passed.error = error;
    if (!isKnown(thrown)) return undefined;
    return (response) => {
      dropBodyHeaders(response);
      // The host may have set the phrase of another status.
      if (request.httpVersionMajor < 2) response.statusMessage = '';
      const exchange = new Exchange(request, response, service);
      exchange.selection = NO_SELECTION;
      return fail(exchange, error);
    };
  };
}
