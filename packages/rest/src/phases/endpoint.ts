import type { Middleware } from '@tenon/core';
import { HttpError } from '../http-error.js';
import { requireCaller } from '../request/deadline.js';
import type { Send } from '../response/send.js';
import { requireSoundPath } from '../routing/router.js';
import { passThrough } from '../server/express-stack.js';
import { type Phase, runSteps, type Step } from '../steps.js';

/** Ends the requests that neither an endpoint nor `afterRoutes` takes, and those that a filter has answered. */
export function answerWithoutEndpoint(after: Middleware | undefined, send: Send): Phase {
  return (next) => (exchange) => {
    const { match, target, refusal } = exchange.selection;
    if (match || !after) requireSoundPath(exchange.path);
    if (refusal) throw refusal.error;
    if (exchange.reply) return send(exchange, exchange.reply);
    if (target || (!match && after)) return next(exchange);
    if (!match) throw new HttpError(404);
    return send(exchange, { status: 204, headers: { allow: match.entry.allow }, body: undefined });
  };
}

/** Runs the endpoint's own steps and sends their reply. A request without an endpoint goes to `afterRoutes`. */
export function runEndpoint(after: Middleware | undefined, send: Send): Step {
  const sendReply: Step = (exchange) => exchange.reply && send(exchange, exchange.reply);
  return (exchange) => {
    const { target } = exchange.selection;
    if (!target) {
      requireCaller(exchange);
      return passThrough(after as Middleware, exchange, () => Promise.reject(new HttpError(404)));
    }
    const pending = runSteps(target.steps, exchange);
    return pending ? pending.then(() => sendReply(exchange)) : sendReply(exchange);
  };
}
