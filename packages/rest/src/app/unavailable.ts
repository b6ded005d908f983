import type { IncomingMessage, ServerResponse } from 'node:http';
import { sendProblem } from '@tenon/core';

export function sendUnavailable(
  request: IncomingMessage,
  response: ServerResponse,
  why: 'starting' | 'stopping',
): undefined {
  sendProblem(request, response, { status: 503, detail: `The service is ${why}.`, headers: { 'retry-after': '1' } });
}
