import { Alarm } from '../time/alarm.js';

export interface Wait {
  readonly ms: number;
  /**
   * In how many parts the time is counted, one after the other. A stall of this process uses up only one of them, so
   * an exchange that needs several turns of the event loop gets them.
   */
  readonly parts: number;
  readonly keepAlive: boolean;
}

/** Rejects if Redis has had `ms` to answer and has not. Call it in the same turn as the command. */
export function within<T>(answer: Promise<T>, { ms, parts, keepAlive }: Wait): Promise<T> {
  return new Promise((resolve, reject) => {
    let partsLeft = parts;
    // If this process was the slow one, the answer is waiting in the socket, which is read before an immediate runs.
    const giveUp = (): unknown => setImmediate(() => reject(new Error(`Redis did not answer within ${ms} ms.`)));
    const countOn = (): unknown => (partsLeft-- > 0 ? alarm.set(performance.now() + ms / parts) : giveUp());
    const alarm = new Alarm(countOn, { keepAlive });
    // The client writes in an immediate that it has queued already, so this one runs once the command is on its way.
    const start = setImmediate(countOn);
    answer.then(resolve, reject).finally(() => {
      clearImmediate(start);
      alarm.clear();
    });
  });
}
