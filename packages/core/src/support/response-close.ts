import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';

/** Calls the listener once, when the response has ended or broken off, and at once if it already has. */
export function onResponseClose({ socket }: IncomingMessage, response: ServerResponse, listener: () => void): void {
  if (response.closed || (!response.socket && socket?.closed)) listener();
  else if (response.socket) response.on('close', listener);
  // A pipelined response that waits for its turn is not told when the connection breaks.
  else onFirstClose([response, socket], listener);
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
