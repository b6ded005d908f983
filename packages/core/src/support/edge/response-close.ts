import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { net } from '../../builtins.js';

/** Calls the listener once, when the response has ended or broken off, and at once if it already has. */
export function onResponseClose({ socket }: IncomingMessage, response: ServerResponse, listener: () => void): void {
  if (response.closed || (!response.socket && socket?.closed)) listener();
  else if (response.socket instanceof net().Socket) response.on('close', listener);
  // A pipelined response that waits for its turn is not told when the connection breaks.
  else if (!response.socket) onFirstEnd(response, socket, listener);
  // The socket is a stand-in. serverless-http never closes its response, and Bun tells only the socket of a break.
  else if (response.writableEnded) listener();
  else onFirstEnd(response, socket, listener, 'finish');
}

/** Whether a response that has closed was complete. */
export function wasDelivered(response: ServerResponse): boolean {
  if (response.writableFinished) return true;
  // That flag asks the socket what it still holds, and the stand-ins of serverless-http and `fastify.inject` cannot say.
  const { socket } = response;
  return response.writableEnded && Boolean(socket) && !(socket instanceof net().Socket);
}

function onFirstEnd(response: ServerResponse, socket: Socket | undefined, listener: () => void, also?: 'finish'): void {
  const { EventEmitter } = process.getBuiltinModule('node:events');
  const watched = socket instanceof EventEmitter ? socket : undefined;
  let isOver = false;
  function end(): void {
    if (isOver) return;
    isOver = true;
    response.off('close', end).off('finish', finish);
    watched?.off('close', end);
    listener();
  }
  // serverless-http says that it has finished from inside `end()`, before that has marked the response as ended.
  const finish = (): void => (response.writableEnded ? end() : queueMicrotask(end));
  response.on('close', end);
  if (also) response.on(also, finish);
  watched?.on('close', end);
}
