import { Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createLogging } from '@tenon/logging';
import { expect, onTestFinished, test, vi } from 'vitest';
import { alone } from './support.js';

function watchStandardError() {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  return () => write.mock.calls.map(([text]) => JSON.parse(String(text)));
}

/** A stream that finishes no write until it is opened. */
function blockedStream() {
  let text = '';
  let isOpen = false;
  let waiting: (() => void) | undefined;
  const destination = new Writable({
    write(chunk, _encoding, done) {
      text += chunk;
      if (isOpen) done();
      else waiting = done;
    },
  });
  function open(): void {
    isOpen = true;
    waiting?.();
  }
  return { destination, open, lines: () => text.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : [])) };
}

test('LOG-41 access lines are written together when the turn ends, and no other line overtakes them', async () => {
  const write = vi.fn();
  const { logger } = alone({ destination: { write } });
  const written = () => write.mock.calls.map(([text]) => text.match(/(?<="msg":")\w+/g).join());
  const access = logger.forComponent('access');
  access.info('a');
  access.info('b');
  expect(written()).toEqual([]);
  logger.info('c');
  access.info('d');
  expect(written()).toEqual(['a,b', 'c']);
  await nextTurn();
  expect(written()).toEqual(['a,b', 'c', 'd']);

  for (let count = 0; count < 500; count++) access.info('many');
  expect(write.mock.calls.length).toBeGreaterThan(5);
  expect(write.mock.calls.every(([text]) => text.length <= 4096 && text.endsWith('\n'))).toBe(true);
});

test('LOG-43 a blocked output keeps what fits, and errors beyond that, and is then told what is missing', async () => {
  const told = watchStandardError();
  const { destination, open, lines } = blockedStream();
  const { logger, close } = alone({ destination, bufferSize: '64KiB', flushTimeout: '1h' });
  for (let n = 0; n < 5000; n++) logger.info({ n }, 'Émile');
  logger.error('Urgent');
  expect(destination.writableLength).toBeLessThan(70_000);
  expect(told()).toMatchObject([{ level: 'warn', msg: 'Log lines are being dropped, since the output is blocked.' }]);

  open();
  await close();
  const kept = lines().slice(0, -2);
  expect(kept.map(({ n, msg }) => [n, msg])).toEqual(kept.map((_, n) => [n, 'Émile']));
  expect(lines().slice(-2)).toMatchObject([{ msg: 'Urgent' }, { component: 'logging', dropped: 5000 - kept.length }]);
  expect(told()).toHaveLength(1);
});

test('LOG-43 waiting lines flow again with no further line to push them', async () => {
  const { destination, open, lines } = blockedStream();
  const { logger } = alone({ destination });
  for (let n = 0; n < 3000; n++) logger.info({ n });
  open();
  await expect.poll(() => lines().length).toBe(3000);
});

test.each(['json', 'text'] as const)(
  'LOG-44 a close gives a blocked output up, and counts entries in %s',
  async (format) => {
    const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    onTestFinished(() => stderr.mockRestore());
    const { destination } = blockedStream();
    const { logger, close } = alone({ destination, format, flushTimeout: 20 });
    destination.write('x'.repeat(70_000));
    for (let n = 0; n < 30; n++) logger.error(new Error('With a stack'));
    await close();
    expect(stderr.mock.lastCall?.[0]).toContain('Dropped 30 log lines, since the output is blocked.');
  },
);

test('LOG-45 an output that fails is tried again, and is then told what is missing', () => {
  const told = watchStandardError();
  let isFull = true;
  const written: string[] = [];
  const write = (text: string) => (isFull ? expect.unreachable('ENOSPC') : written.push(text));
  const { logger } = alone({ destination: { write } });
  logger.info('One');
  logger.info('Two');
  isFull = false;
  logger.info('Three');
  logger.info('Four');
  expect(written.map((text) => JSON.parse(text))).toMatchObject([{ msg: 'Three' }, { dropped: 2 }, { msg: 'Four' }]);
  expect(told()).toMatchObject([{ msg: expect.stringContaining('ENOSPC') }]);
});

test("LOG-45 a stream's error ends nothing, and each line that it has lost is counted", async () => {
  const told = watchStandardError();
  const destination = new Writable({ write: (_chunk, _encoding, done) => setImmediate(done, new Error('Broken')) });
  const { logger, close } = alone({ destination });
  logger.info('One');
  logger.info('Two');
  await expect.poll(() => destination.closed).toBe(true);
  logger.info('Three');
  await close();
  expect(told().at(-1)).toMatchObject({ dropped: 3, msg: expect.stringContaining('Broken') });
});

test('LOG-40 a log that is closed still writes, at once', async () => {
  const { logger, close, messages } = alone();
  await close();
  logger.forComponent('access').info('Late');
  expect(messages()).toEqual(['Late']);
});

test('LOG-46 await using writes the lines that wait, and stops listening to the process', async () => {
  const [write, listeners] = [vi.fn(), process.listenerCount('exit')];
  {
    await using logs = createLogging({ destination: { write } });
    logs.logger.forComponent('access').info('Waiting');
    expect(write).not.toHaveBeenCalled();
  }
  expect(write).toHaveBeenCalledOnce();
  expect(process.listenerCount('exit')).toBe(listeners);
});
