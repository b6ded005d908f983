import { type Authenticator, type CallContext, currentContext, withContext } from '@tenon/core';
import { processDemand } from '@tenon/core/support';
import type { Exchange } from '../exchange.js';
import { adoptDeadline, RequestLimit, servedRequestOf } from '../request/deadline.js';
import type { Fail } from '../response/failures.js';
import { andThen, type Pending, type Phase } from '../steps.js';

export const takeDeadline: Phase = (next) => (exchange) => {
  adoptDeadline(exchange);
  return next(exchange);
};

export function authenticate(auth: Authenticator): Phase {
  return (next) => (exchange) => {
    if (exchange.selection.target?.endpoint.credentials === 'ignore') return next(exchange);
    return andThen(auth.authenticate(exchange.request.headers), (principal) => {
      exchange.principal = principal;
      return next(exchange);
    });
  };
}

/** The caller, the deadline, the signal and the headers to pass on. */
export function callContextOf(exchange: Exchange): CallContext {
  const served = servedRequestOf(exchange);
  const outer = currentContext().limit;
  const limit = outer ? new RequestLimit(exchange, outer) : served;
  return { principal: exchange.principal, headers: exchange.request.headers, limit, request: served };
}

/** Enters the call context, unless nothing would read it. */
export function enterContext(demand: { readonly wanted: boolean } | undefined, fail: Fail): Phase {
  return (next) => {
    /** Errors are answered inside the context, so that mappers and response filters see the caller too. */
    function answer(exchange: Exchange, isForeign: boolean): Pending {
      const settle = (): undefined => {
        if (!isForeign) exchange.settle();
      };
      const answerError = (error: unknown): Pending => fail(exchange, error).then(settle);
      try {
        return next(exchange)?.then(settle, answerError) ?? settle();
      } catch (error) {
        return answerError(error);
      }
    }
    return (exchange) => {
      // Nothing tells at start what the routes in `afterRoutes` will ask for, or later when they are done.
      const isForeign = !exchange.target;
      const isLimited = isForeign || exchange.principal || exchange.deadline !== undefined || demand?.wanted;
      if (!isLimited && !processDemand.wanted) return next(exchange);
      const context = isLimited ? callContextOf(exchange) : { request: servedRequestOf(exchange) };
      return withContext(context, () => answer(exchange, isForeign));
    };
  };
}
