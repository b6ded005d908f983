import { detached } from '@tenon/core';
import type { Pool } from 'pg';

const ANSWER_WITHIN_MS = 1000;

/**
 * What broke one connection has often broken the idle ones too, and each would cost its next user a whole timeout.
 * @returns a function that asks them all at once, and closes those that stay silent.
 */
export function idleCheckOf(pool: Pool): () => void {
  let isChecking = false;

  async function checkOne(): Promise<void> {
    const client = await pool.connect();
    const timer = setTimeout(() => client.connection.stream.destroy(), ANSWER_WITHIN_MS).unref();
    const isDead = await client.query('').then(
      () => false,
      () => true,
    );
    clearTimeout(timer);
    client.release(isDead);
  }

  return () => {
    if (isChecking || pool.ending) return;
    isChecking = true;
    void detached(() => Promise.allSettled(Array.from({ length: pool.idleCount }, checkOne))).then(() => {
      isChecking = false;
    });
  };
}
