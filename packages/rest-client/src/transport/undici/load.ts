// undici's main module makes an agent of its own the dispatcher of the global `fetch`, which on Node 20 then refuses
// any request with a Content-Length header. So its parts are imported by their files, which have no declarations.
import type * as Undici from 'undici';
// @ts-expect-error
import connect from 'undici/lib/api/api-connect.js';
// @ts-expect-error
import request from 'undici/lib/api/api-request.js';
// @ts-expect-error
import untypedBuildConnector from 'undici/lib/core/connect.js';
// @ts-expect-error
import untypedErrors from 'undici/lib/core/errors.js';
// @ts-expect-error
import BareAgent from 'undici/lib/dispatcher/agent.js';

export const buildConnector: typeof Undici.buildConnector = untypedBuildConnector;
export const errors: typeof Undici.errors = untypedErrors;

/** With the two methods that the main module would have added. */
export class Agent extends (BareAgent as typeof Undici.Agent) {
  override readonly connect: Undici.Agent['connect'] = connect;
  override readonly request: Undici.Agent['request'] = request;
}
