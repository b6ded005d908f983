import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';

/** Calls the listener once, when the response has ended or broken off, and at once if it already has. */
export function onResponseClose({ socket }: IncomingMessage, response: ServerResponse, listener: () => void): void {
  if (response.closed || (!response.socket && socket?.closed)) listener();
  else if (response.socket instanceof Socket) response.on('close', listener);
  else if (response.socket) onStandInEnd(response, listener);
  // A pipelined response that waits for its turn is not told when the connection breaks.
  else onFirstClose([response, socket], listener);
}

/** Whether a response that has closed was complete. */
export function wasDelivered(response: ServerResponse): boolean {
  if (response.writableFinished) return true;
  // That flag asks the socket what it still holds, and the stand-ins of serverless-http and `fastify.inject` cannot say.
  const { socket } = response;
  return response.writableEnded && Boolean(socket) && !(socket instanceof Socket);
}

/** Without a server behind it, a response may finish and never close. */
function onStandInEnd(response: ServerResponse, listener: () => void): void {
  function end(): void {
    response.off('finish', end).off('close', end);
    listener();
  }
  if (response.writableEnded) listener();
  else response.on('finish', end).on('close', end);
}

function onFirstClose(emitters: readonly (EventEmitter | undefined)[], listener: () => void): void {
  let isOver = false;
  function close(): void {
    if (isOver) return;
    isOver = true;
    for (const emitter of emitters) emitter?.off('close', close);
    listener();
  }
  for (const emitter of emitters) emitter?.on('close', close);
}
