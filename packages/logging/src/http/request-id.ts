import { randomUUID } from 'node:crypto';
import { type ClientFilter, ClientFilterPriorities, currentContext } from '@tenon/core';

export const REQUEST_ID_HEADER = 'x-request-id';
const SOUND_ID = /^[\w.:=+/-]{1,128}$/;

/** The offered id if it is short and clean, and else a new one. */
export const requestIdFrom = (offered?: unknown): string =>
  typeof offered === 'string' && SOUND_ID.test(offered) ? offered : randomUUID();

/** Sends the id of the running call to the origin that the client was made for. */
export const passRequestId: ClientFilter = {
  priority: ClientFilterPriorities.logging,
  around({ headers, resendCount, hasLeftOrigin }, next) {
    const { requestId, headers: received } = currentContext();
    if (requestId === undefined || (resendCount > 0 && hasLeftOrigin !== false)) return next();
    // A header that the program set stays, unless it only passes on the one that came in, which may have been refused.
    const given = headers[REQUEST_ID_HEADER];
    const isOwn = given !== undefined && String(given) !== received?.[REQUEST_ID_HEADER];
    if (!isOwn && SOUND_ID.test(requestId)) headers[REQUEST_ID_HEADER] = requestId;
    return next();
  },
};
