import { currentContext, detached, type Middleware, withContext } from '@tenon/core';
import { processDemand } from '@tenon/core/support';
import { servedRequestOf } from '../request/deadline.js';
import { answerErrors, type Fail } from '../response/failures.js';
import { passThrough } from '../server/express-stack.js';
import type { Pending, Phase } from '../steps.js';

/** Runs `beforeRoutes`, which may rewrite the URL, and may call `next` from the context of another request. */
export function runMiddleware(middleware: Middleware, fail: Fail): Phase {
  return (next) => {
    // Express calls it, so an error would not come back to the phases around this one.
    const answer = answerErrors(fail)(next);
    return (exchange) => {
      const context = currentContext();
      const pass = (): Pending =>
        passThrough(middleware, exchange, () => {
          exchange.readRequestLine();
          return detached(() => withContext(context, () => answer(exchange)));
        });
      // So that a queue can also shed what the middleware itself asks of it.
      return exchange.shed && processDemand.wanted ? withContext({ request: servedRequestOf(exchange) }, pass) : pass();
    };
  };
}
