import type { IncomingMessage } from 'node:http';
import { type Authenticator, currentContext, detached, withContext } from '@tenon/core';
import { isThenable } from '@tenon/core/support';
import type { Service } from '../app/assembly.js';
import type { Exchange } from '../exchange.js';
import { callContextOf } from '../phases/caller.js';
import { closedAfter, observeBy } from '../phases/server-filters.js';
import { deadlineOf } from '../request/deadline.js';
import { answerErrors, type Fail } from '../response/failures.js';
import { inOrder, type Pending, type Phase, type Step } from '../steps.js';

/** The way of a request to one of the host's own routes. No phase of it refuses the request. */
export function compilePassing({ serverFilters = [], settings, auth }: Service, fail: Fail): Step {
  const phases = [
    observeBy(serverFilters, fail),
    // Only bare node:http lets the error of a route come back here.
    answerErrors(fail),
    settings.adoptDeadline && noteDeadline,
    auth && recogniseCaller(auth),
    enterContext,
  ];
  return inOrder(phases, handOver);
}

const noteDeadline: Phase = (next) => (exchange) => {
  exchange.deadline = deadlineOf(exchange);
  return next(exchange);
};

/** Credentials that Tenon cannot verify may well be the host's own, so the request goes on without a caller. */
function recogniseCaller(auth: Authenticator): Phase {
  return (next) => async (exchange) => {
    try {
      exchange.principal = await auth.authenticate(exchange.request.headers);
    } catch (error) {
      exchange.credentialFault = error;
    }
    return next(exchange);
  };
}

const enterContext: Phase = (next) => (exchange) =>
  withContext(callContextOf(exchange), () => {
    keepContextInEvents(exchange.request);
    return next(exchange);
  });

/** The events of a body come from the socket, so a route that waits for them would go on outside the call. */
function keepContextInEvents(request: IncomingMessage): void {
  const context = currentContext();
  const { emit } = request;
  const emitInContext = (...args: unknown[]): boolean => {
    const run = (): boolean => Reflect.apply(emit, request, args);
    const isHeard = request.listenerCount(args[0] as string) > 0;
    return isHeard && currentContext().request !== context.request ? detached(() => withContext(context, run)) : run();
  };
  // By name: V8 takes a function that is written into an assignment for long-lived, and then keeps each request long.
  request.emit = emitInContext;
}

function handOver(exchange: Exchange): Pending {
  const passed = exchange.host?.passOn();
  // Where the host cannot say when its route is done, the signal of a client that left stays aborted.
  if (!isThenable(passed)) return undefined;
  return Promise.resolve(passed)
    .then(() => closedAfter(undefined, exchange))
    .then(() => exchange.settle());
}
