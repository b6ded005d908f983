import { Duplex } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { quiet, type Settings } from './support.js';

/** A socket whose other end is the test. It reaches no network, so it can stand for a default address. */
export class FakeSocket extends Duplex {
  written = Buffer.alloc(0);
  /** While set, no write completes. */
  isClogged = false;
  readonly options: object;

  constructor(options: object) {
    super();
    this.options = options;
  }

  setNoDelay() {
    return this;
  }

  /** What was written since the last call. */
  async sent() {
    await quiet();
    const { written } = this;
    this.written = Buffer.alloc(0);
    return written;
  }

  async feed(bytes: string | readonly number[] | Buffer) {
    this.push(typeof bytes === 'string' ? bytes : Buffer.from(bytes));
    await quiet();
  }

  async break() {
    this.destroy(new Error('The line is dead'));
    await quiet();
  }

  override _read() {}

  override _write(chunk: Buffer, _encoding: string, done: () => void) {
    this.written = Buffer.concat([this.written, chunk]);
    if (!this.isClogged) done();
    if (chunk.includes('DISCONNECT\n')) this.destroy();
  }

  override _final() {
    this.destroy();
  }
}

/** Those of the running test, oldest first. */
export const sockets: FakeSocket[] = [];

export const fakeConnect = (options: object, isSecure: boolean) => {
  sockets.push(new FakeSocket({ ...options, isSecure }));
  return sockets.at(-1);
};

/** Stops the clock until the test ends. The result moves it on. */
export function stopClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  return async (ms: number) => {
    await quiet();
    await vi.advanceTimersByTimeAsync(ms);
    await quiet();
  };
}

/** Settings for channels of one connector, each named as `incoming.name` or `outgoing.name`. */
export const channelsOf = (usual: object) => (channels: Record<string, object>) => ({
  settings: Object.fromEntries(
    Object.entries(channels).flatMap(([channel, attributes]) =>
      Object.entries({ ...usual, ...attributes })
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => [`mp.messaging.${channel}.${name}`, value]),
    ),
  ) as Settings,
});
