import { type Resource, TenonError } from '@tenon/core';
import type { ResolverContext } from '../api/operations.js';
import type { Engine, GraphQLRequest } from '../engine.js';
import type { GraphQLSettings } from '../settings.js';
import { GRAPHQL_TYPE, JSON_TYPE, requestOfBody, requestOfUrl, requireJsonBody, SCHEMA_PATH } from './requests.js';

/** The part of a handler's input that is needed here. */
interface Input extends ResolverContext {
  readonly body: unknown;
  readonly responseType: string | undefined;
}

/** The endpoints as a contract, so that they pass all that any application route passes. */
export function resourceOf({ path, introspection, maxBodySize }: GraphQLSettings, engine: () => Engine): Resource {
  async function answer(asked: GraphQLRequest, input: Input): Promise<Buffer> {
    const { principal, request, signal, properties, responseType } = input;
    const { json, refusals } = await engine().run(asked, { principal, request, signal, properties });
    if (!refusals || !responseType?.startsWith(GRAPHQL_TYPE)) return Buffer.from(json);
    // Through core, an error is the only way to a status other than the endpoint's own.
    const httpProblem = { status: 400, replacement: { type: responseType, body: { errors: refusals } } };
    throw new TenonError('TENON_GRAPHQL_BAD_REQUEST', 'The GraphQL request cannot be run.', { httpProblem });
  }

  const produces = [`${JSON_TYPE}; charset=utf-8`, `${GRAPHQL_TYPE}; charset=utf-8; qs=0.9`];
  // Spread in, since these members are declared by rest and openapi. As bytes, no number loses a digit.
  const forRest: object = { server: { bodyAs: 'bytes', maxBodySize } };
  const forOpenApi: object = { openapi: { hidden: true } };
  const endpoints = {
    get: { method: 'GET', produces },
    post: { method: 'POST', consumes: [JSON_TYPE], produces, ...forRest },
    ...(introspection && { schema: { method: 'GET', path: SCHEMA_PATH, produces: ['text/plain'] } }),
  };
  return {
    contract: { name: 'graphql', path, endpoints, ...forOpenApi },
    handlers: {
      get: (input: Input) => answer(requestOfUrl(input.request), input),
      post(input: Input) {
        requireJsonBody(input.request);
        return answer(requestOfBody(input.body), input);
      },
      schema: () => engine().describe(),
    },
  };
}
