import { AsyncResource, executionAsyncId } from 'node:async_hooks';

/** The async context of the running call, for a callback that a shared timer or another call will set off. */
export function captureContext(): AsyncResource {
  // Left to find this id by itself, Node reads its default options, which costs a twentieth of a guarded call.
  return new AsyncResource('TenonGuard', executionAsyncId());
}

/** Runs `work` in that context, once the code that is running now has finished. */
export function resume(context: AsyncResource, work: () => void): void {
  context.runInAsyncScope(() => void Promise.resolve().then(work));
}
