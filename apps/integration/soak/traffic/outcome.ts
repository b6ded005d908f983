import type { Call, Outcome } from '../evidence.js';
import type { Reply } from './wire.js';

/** A 500 is not among them: it says that something went wrong which nobody had thought of. */
const REFUSALS = [502, 503, 504];

export function parsed(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** `wasKilled` tells whether the service was away at any time during the request. */
export function outcomeOf(call: Call, reply: Reply, wasKilled: boolean): Outcome {
  if (reply.kind === 'failure') return wasKilled ? 'unreachable' : 'unclean';
  if (reply.kind !== 'answer') return reply.kind;
  const { status, type, text } = reply;
  const body = parsed(text);

  if (status === call.status) {
    if (text && !body) return 'unclean';
    if (!call.fits(body)) return 'foreign';
    return status === 200 && (body?.degraded || body?.errors) ? 'degraded' : 'served';
  }
  // Another caller's rights, or lack of them.
  if (status === 401 || status === 403 || (status < 300 && call.write?.action === 'forbidden')) return 'foreign';
  // Node itself sends this, with no body.
  if (status === 408) return 'refused';
  if (call.path.startsWith('/health')) return status === 503 && body?.status === 'DOWN' ? 'refused' : 'unclean';
  if (!REFUSALS.includes(status) || type !== 'application/problem+json' || body?.status !== status) return 'unclean';
  return body.instance === call.path.split('?')[0] ? 'refused' : 'foreign';
}
