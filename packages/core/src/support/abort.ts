type Listener = (reason: unknown) => void;

const listenersOf = new WeakMap<AbortSignal, Set<Listener>>();

function notify(this: AbortSignal): void {
  for (const listener of listenersOf.get(this) ?? []) listener(this.reason);
}

/**
 * Calls the listener when the signal aborts, and at once if it has. All who share a signal share one listener on it,
 * since Node warns of a leak at the eleventh, and takes longer to add each.
 * @returns a function that removes the listener, unless it has been called already.
 */
export function onAbort(signal: AbortSignal, listener: Listener): (() => void) | undefined {
  if (signal.aborted) return void listener(signal.reason);
  const listeners = listenersOf.get(signal) ?? new Set();
  if (listeners.size === 0) {
    listenersOf.set(signal, listeners);
    signal.addEventListener('abort', notify);
  }
  listeners.add(listener);
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) signal.removeEventListener('abort', notify);
  };
}

/** For work that cannot be cancelled: settles as it does, or rejects with the reason of the first signal to abort. */
export function untilAborted<T>(work: PromiseLike<T>, ...signals: readonly AbortSignal[]): Promise<T> {
  let removers: ReturnType<typeof onAbort>[] = [];
  return new Promise<T>((resolve, reject) => {
    removers = signals.map((signal) => onAbort(signal, reject));
    work.then(resolve, reject);
  }).finally(() => {
    for (const remove of removers) remove?.();
  });
}
