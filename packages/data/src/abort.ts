import { onAbort } from '@tenon/core/support';

/** Settles as `work` does, or rejects as soon as a signal aborts. */
export async function untilAborted<T>(signals: readonly AbortSignal[], work: () => T): Promise<Awaited<T>> {
  for (const signal of signals) signal.throwIfAborted();
  let removers: ReturnType<typeof onAbort>[] = [];
  try {
    return await new Promise<Awaited<T>>((resolve, reject) => {
      removers = signals.map((signal) => onAbort(signal, reject));
      Promise.resolve(work()).then(resolve, reject);
    });
  } finally {
    for (const remove of removers) remove?.();
  }
}
