import { type HttpProblem, sendProblem } from '@tenon/core';
import { originalUrlOf, problemDocument, problemOf, splitUrl } from '@tenon/core/support';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../http-error.js';
import { PROBLEM_TYPE } from '../media/media-types.js';
import type { Plan } from '../plan.js';
import { RequestValidationError } from '../request/validation.js';
import type { Phase } from '../steps.js';
import { isFetchResponse, replyOfFetch } from './fetch-response.js';
import { checkedHeaders, type Reply, replyOf } from './reply.js';
import { ExplicitResponse, type HttpResponse } from './responses.js';
import type { Send } from './send.js';

/** Answers a request that has ended in an error. It never fails. */
export type Fail = (exchange: Exchange, error: unknown) => Promise<void>;

export function answerErrors(fail: Fail): Phase {
  return (next) => (exchange) => {
    try {
      return next(exchange)?.catch((error: unknown) => fail(exchange, error));
    } catch (error) {
      return fail(exchange, error);
    }
  };
}

const pathOf = ({ request }: Exchange): string => splitUrl(originalUrlOf(request)).path;

/** The document stays a value, so that response filters can read and extend it. */
function problemReply(exchange: Exchange, problem: HttpProblem): Reply {
  const { status, headers = {}, replacement } = problem;
  const { type, body } = replacement ?? { type: PROBLEM_TYPE, body: problemDocument(exchange.request, problem) };
  return { status, headers: { ...checkedHeaders(exchange, headers), 'content-type': type }, body };
}

function mappedReply(exchange: Exchange, answer: HttpProblem | HttpResponse | Response): Reply {
  if (isFetchResponse(answer)) return replyOfFetch(exchange, answer);
  return answer instanceof ExplicitResponse ? replyOf(exchange, answer) : problemReply(exchange, answer);
}

export function createFail({ problemFor, logger, auth }: Plan, send: Send): Fail {
  function log(exchange: Exchange, fields: object): void {
    logger.error({ ...fields, method: exchange.request.method, path: pathOf(exchange) }, 'A request failed');
  }

  function replyTo(exchange: Exchange, error: unknown): Reply {
    const answer = problemFor(error);
    if (!answer) {
      exchange.isUnmapped = true;
      log(exchange, { err: error });
      return problemReply(exchange, { status: 500 });
    }
    const reply = mappedReply(exchange, answer);
    reply.headers = { ...problemOf(error, auth, { status: reply.status })?.headers, ...reply.headers };
    return reply;
  }

  async function answer(exchange: Exchange, error: unknown): Promise<void> {
    const { request, response } = exchange;
    // A thrown 304 or redirect is an answer like any other.
    if (!(error instanceof HttpError && error.response && error.status < 400)) exchange.error = error;
    if (exchange.abort.hasCaused(error)) return;
    if (response.headersSent) {
      log(exchange, { err: error });
    } else {
      try {
        const declared = error instanceof RequestValidationError && exchange.target?.validationReply?.(exchange, error);
        return await send(exchange, declared ? await declared : replyTo(exchange, error));
      } catch (err) {
        exchange.error ??= err;
        if (!exchange.isUnmapped) log(exchange, { err, mapping: String(Object(error).stack) });
        exchange.isUnmapped = true;
      }
    }
    if (exchange.isClosed || response.writableEnded) return;
    // Cut, so that the client cannot take part of a body for all of it.
    if (response.headersSent) cut(exchange);
    else sendProblem(request, response, { status: 500 });
  }

  // Not even the failure could be answered, as when the logger throws.
  return (exchange, error) => answer(exchange, error).catch(() => void exchange.response.destroy());
}

/** What was written in this turn is still corked, and would be lost with the head. */
function cut({ response }: Exchange): void {
  setImmediate(() => response.destroy());
}
