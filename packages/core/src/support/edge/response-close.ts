import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';

/** Calls the listener once, when the response has ended or broken off, and at once if it already has. */
export function onResponseClose({ socket }: IncomingMessage, response: ServerResponse, listener: () => void): void {
  if (response.closed || (!response.socket && socket?.closed)) listener();
  else if (response.socket instanceof Socket) response.on('close', listener);
  // A pipelined response that waits for its turn is not told when the connection breaks.
  else if (!response.socket)
    onFirst(
      [
        [response, 'close'],
        [socket, 'close'],
      ],
      listener,
    );
  // Under serverless-http a response finishes and never closes, and Bun tells only the socket of a break.
  else if (response.writableEnded) listener();
  else
    onFirst(
      [
        [response, 'close'],
        [response, 'finish'],
        [socket, 'close'],
      ],
      listener,
    );
}

/** Whether a response that has closed was complete. */
export function wasDelivered(response: ServerResponse): boolean {
  if (response.writableFinished) return true;
  // That flag asks the socket what it still holds, and the stand-ins of serverless-http and `fastify.inject` cannot say.
  const { socket } = response;
  return response.writableEnded && Boolean(socket) && !(socket instanceof Socket);
}

function onFirst(events: readonly [EventEmitter | undefined, string][], listener: () => void): void {
  let isOver = false;
  function end(): void {
    if (isOver) return;
    isOver = true;
    for (const [emitter, name] of events) emitter?.removeListener?.(name, end);
    listener();
  }
  for (const [emitter, name] of events) emitter?.on?.(name, end);
}
