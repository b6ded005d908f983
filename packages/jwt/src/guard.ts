import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  type AccessRule,
  type Authenticator,
  type HttpProblem,
  type Logger,
  type Principal,
  sendProblem,
  withContext,
} from '@tenon/core';
import { checkAccess, isThenable, nodePairOf, problemOf } from '@tenon/core/support';

/**
 * Calls `next` only for a caller who may pass, and answers all others itself. It is middleware for Express and
 * `node:http`, and an `onRequest` hook for Fastify.
 */
export type Guard = (
  request: IncomingMessage | { raw: IncomingMessage },
  response: ServerResponse | { raw: ServerResponse },
  next: () => void,
) => void;

export function createGuard(rule: AccessRule, authenticator: Authenticator, logger: Logger): Guard {
  function answerTo(err: unknown): HttpProblem {
    const problem = problemOf(err, authenticator);
    if (problem) return problem;
    // Not passed to `next`: outside Express, a callback that ignores its argument would let the request in.
    logger.error({ err }, 'A token could not be verified');
    return { status: 500 };
  }

  return (incoming, outgoing, next) => {
    const { request, response, takeOver } = nodePairOf(incoming, outgoing);

    function refuse(error: unknown): void {
      const problem = answerTo(error);
      takeOver();
      if (!response.headersSent) sendProblem(request, response, problem);
    }

    function judge(principal: Principal | undefined): void {
      try {
        checkAccess(rule, principal);
      } catch (error) {
        refuse(error);
        return;
      }
      withContext({ principal }, next);
    }

    const caller = authenticator.authenticate(request.headers);
    if (isThenable(caller)) caller.then(judge, refuse);
    else judge(caller);
  };
}
