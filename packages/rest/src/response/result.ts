import type { Endpoint, Schema, SchemaIssue, TenonError } from '@tenon/core';
import { badEndpoint } from '../endpoint-options.js';
import type { Exchange } from '../exchange.js';
import { parseAccept, wishFor } from '../media/accept.js';
import { EVENTS_TYPE, essenceOf, isJson } from '../media/media-types.js';
import type { Surroundings } from '../plan.js';
import { pointerTo } from '../request/validation.js';
import { notAcceptable, type Produced } from '../routing/variants.js';
import { requireJson, requireSchema } from '../schemas.js';
import { andThen, type Pending } from '../steps.js';
import { readFetchBody } from './fetch-body.js';
import { isFetchResponse, replyOfFetch } from './fetch-response.js';
import { compileOutgoing, type Outgoing } from './outgoing.js';
import { badResult, type CheckedReply, hasNoBody, inferType, isFinalStatus, type Reply, replyOf } from './reply.js';
import { ExplicitResponse } from './responses.js';
import { isStream, releaseOnClose } from './streams.js';

export function violatedResponse(where: string, issues: readonly SchemaIssue[]): TenonError {
  const listed = issues.slice(0, 10).map(({ path, message }) => `${pointerTo(path) || '/'}: ${message}`);
  return badResult(`The result of ${where} does not fit its response schema. ${listed.join('; ')}`);
}

function checkDefinition({ response, responses = {}, status }: Endpoint, produced: readonly Produced[]): void {
  const mayBeJson = produced.some(({ range }) => isJson(range) || range === EVENTS_TYPE);
  if (response && mayBeJson) requireJson('response', response, ['output', 'input']);
  else if (response) requireSchema('response', response);
  for (const [other, { body }] of Object.entries(responses)) {
    if (body) requireJson(`responses.${other}`, body, ['output', 'input']);
  }
  if (status !== undefined && !isFinalStatus(status)) {
    throw badEndpoint('Its "status" must be a whole number from 200 to 599.');
  }
}

/** What is given the reply. */
type Taker = Pick<Exchange, 'reply'>;

export interface Results {
  /** Turns what a handler returns into the exchange's reply: with its status, its media type and its schema's output. */
  readonly takeResult: (exchange: Exchange, result: unknown, taker?: Taker) => Pending;
  readonly outgoingEvent: Outgoing | undefined;
}

export function compileResult(
  name: string,
  endpoint: Endpoint,
  produced: readonly Produced[],
  { settings: { validateResponses: validates }, logger }: Surroundings,
): Results {
  checkDefinition(endpoint, produced);
  const compile = (schema: Schema | undefined): Outgoing | undefined =>
    schema && compileOutgoing(schema, { name, endpoint, logger, validates });
  const success = compile(endpoint.response);
  const declared = Object.entries(endpoint.responses ?? {}).filter(([, { body }]) => body);
  const others = new Map(declared.map(([status, { body }]) => [Number(status), compile(body)]));

  function outgoingFor(status: number): Outgoing | undefined {
    if (hasNoBody(status)) return undefined;
    if (others.has(status)) return others.get(status);
    return status < 300 || status === endpoint.status ? success : undefined;
  }

  function check(
    exchange: Exchange,
    reply: CheckedReply,
    taker: Taker,
    outgoing: Outgoing,
    isEncoded?: boolean,
  ): Pending {
    return andThen(outgoing(reply.body, isEncoded), (checked) => {
      if (checked.issues) throw violatedResponse(name, checked.issues);
      reply.body = checked.value;
      if (checked.writeJson) reply.writeJson = checked.writeJson;
      return finish(exchange, reply, taker);
    });
  }

  function takeResponse(exchange: Exchange, reply: Reply, taker: Taker): Pending {
    const outgoing = reply.body === undefined || !validates ? undefined : outgoingFor(reply.status);
    if (!outgoing) return finish(exchange, reply, taker);
    return readFetchBody(name, exchange, reply).then(() =>
      reply.body === undefined ? finish(exchange, reply, taker) : check(exchange, reply, taker, outgoing, true),
    );
  }

  function takeResult(exchange: Exchange, result: unknown, taker: Taker = exchange): Pending {
    if (isFetchResponse(result)) return takeResponse(exchange, replyOfFetch(exchange, result), taker);
    const isExplicit = result instanceof ExplicitResponse;
    const isNothing = result === undefined || result === null;
    if (!isExplicit) releaseOnClose(exchange, result);
    const reply: Reply = isExplicit
      ? replyOf(exchange, result)
      : { status: endpoint.status ?? (isNothing ? 204 : 200), headers: {}, body: result };
    const outgoing = isExplicit && reply.body === undefined ? undefined : outgoingFor(reply.status);
    // The events of a stream are checked one by one.
    return !outgoing || isEventStream(exchange, reply)
      ? finish(exchange, reply, taker)
      : check(exchange, reply, taker, outgoing);
  }

  return { takeResult, outgoingEvent: success };
}

function isEventStream({ responseType }: Exchange, { body, headers }: Reply): boolean {
  return isStream(body) && essenceOf(String(headers['content-type'] ?? responseType)) === EVENTS_TYPE;
}

function finish(exchange: Exchange, reply: Reply, taker: Taker): undefined {
  if (reply.body !== undefined && !hasNoBody(reply.status)) reply.headers['content-type'] ??= typeFor(exchange, reply);
  taker.reply = reply;
}

function typeFor({ responseType, request }: Exchange, { status, body }: Reply): string {
  const isError = status >= 400;
  // What describes an error is seldom fit for the writer of a success, such as one for CSV.
  if (responseType && (!isError || isJson(essenceOf(responseType)))) return responseType;
  const type = inferType(body);
  const { accept } = request.headers;
  if (isError || accept === undefined || wishFor(essenceOf(type) ?? type, parseAccept(accept)).q > 0) return type;
  throw notAcceptable([type]);
}
