import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import {
  type ComponentLogger,
  createApp,
  currentContext,
  Logger,
  type LogReader,
  LogReaders,
  type LogRecord,
  withContext,
} from '@tenon/core';
import { loggerOf } from '@tenon/core/support';
import { expect, it, onTestFinished, vi } from 'vitest';
import { fakeLogger, moduleOf, started } from './support.js';

const span = { traceId: 'a'.repeat(32), spanId: 'b'.repeat(16), traceFlags: 1 };
const fail = (): never => expect.unreachable('Broken');

async function reading(...others: LogReader[]) {
  const logger = fakeLogger();
  const records: LogRecord[] = [];
  const reader = { enabled: true, read: (record: LogRecord) => void records.push(record) };
  const modules = [moduleOf('readers', ({ add }) => add(LogReaders, () => [...others, reader]))];
  return { app: await started({ modules, logger }), logger, records, reader };
}

it('CORE-81 adds the request id to the lines of a given logger and of the default one', () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const logger = fakeLogger();
  const given = createApp({ logger }).get(Logger);
  withContext({ requestId: 'r1' }, () => {
    given.warn({ request_id: 'forged', a: 1 }, 'Plain');
    withContext({ span }, () => given.warn(Object.defineProperty({}, 'a', { get: fail, enumerable: true }), 'Odd'));
    createApp().get(Logger).warn('Default');
  });
  expect(logger.warn.mock.calls).toEqual([
    [{ a: 1, request_id: 'r1' }, 'Plain'],
    [{ a: '[Unreadable]', request_id: 'r1', trace_id: span.traceId, span_id: span.spanId }, 'Odd'],
  ]);
  expect(write.mock.calls).toEqual([["WARN Default { request_id: 'r1' }\n"]]);
});

it("CORE-82 prefers the given logger to a module's, with a warning, but refuses two modules without one", async () => {
  const create = vi.fn(fakeLogger);
  const modules = ['a', 'b'].map((name) => moduleOf(name, ({ provide }) => provide(Logger, create)));
  const logger = fakeLogger();
  (await started({ modules, logger })).get(Logger).info('Hi');
  expect(logger.warn.mock.calls).toEqual(
    ['a', 'b'].map((module) => [{ module }, expect.stringContaining(`"${module}"`)]),
  );
  expect([logger.info.mock.calls.length, create.mock.calls.length]).toEqual([1, 0]);
  await expect(createApp({ modules }).start()).rejects.toMatchObject({ problems: [{ code: 'TENON_TWO_PROVIDERS' }] });
});

it('CORE-83 asks a logger that tells components apart for that of a part, and for that of the events', async () => {
  const parts = { events: fakeLogger(), rest: fakeLogger() };
  const logger: ComponentLogger = { ...fakeLogger(), forComponent: (name) => parts[name as 'rest'] };
  const app = await started({ modules: [moduleOf('own', ({ provide }) => provide(Logger, () => logger))] });
  expect(loggerOf(app, 'rest')).toBe(parts.rest);
  expect(parts.events.debug).toHaveBeenLastCalledWith({ state: 'running' }, 'app.state');
  const plain = createApp();
  expect(loggerOf(plain, 'rest')).toBe(plain.get(Logger));
});

it("CORE-84 hands enabled readers each line from info up, in the caller's context", async () => {
  const contexts: unknown[] = [];
  const { app, logger, records, reader } = await reading({
    enabled: true,
    read: () => contexts.push(currentContext().span),
  });
  const err = Object.assign(new AggregateError([new Error('One')], 'All', { cause: 'Why' }), { code: 'E_ALL' });
  withContext({ requestId: 'r1', span }, () => loggerOf(app, 'rest').info({ tries: [{ err }] }, 'Tried'));
  app.get(Logger).debug('Below');
  reader.enabled = false;
  app.get(Logger).error('Unread');
  const errors = [{ name: 'Error', message: 'One', stack: expect.any(String) }];
  const plain = { name: 'AggregateError', message: 'All', stack: err.stack, cause: 'Why', code: 'E_ALL', errors };
  const line = { level: 'info', message: 'Tried', component: 'rest', requestId: 'r1', span };
  expect(records).toEqual([{ ...line, time: expect.any(Number), fields: { tries: [{ err: plain }] } }]);
  expect(contexts).toEqual([span, undefined]);
  expect(logger.info.mock.calls[0]?.[0].tries[0].err).toBe(err);
});

it('CORE-85 reports a failing reader once, and hands no reader what a reader logs', async () => {
  const talking = { enabled: true, read: () => app.get(Logger).warn('Echo') };
  const { app, logger, records } = await reading({ enabled: true, read: fail }, talking);
  app.get(Logger).info('One');
  app.get(Logger).info('Two');
  expect(records.map(({ message }) => message)).toEqual(['One', 'Two']);
  expect(logger.error.mock.calls).toEqual([[{ err: expect.any(Error) }, 'A log reader failed']]);
  expect(logger.warn).toHaveBeenCalledTimes(2);
});

it('CORE-86 gives readers a bounded copy in JSON data, whatever the fields hold', async () => {
  const { app, records } = await reading();
  const circle: Record<string, unknown> = { n: 1 };
  circle.self = circle;
  const odd = { circle, big: 1n, when: new Date(0), bytes: Buffer.alloc(2), json: { toJSON: fail }, call: fail };
  app.get(Logger).info(Object.defineProperty(odd, 'bad', { get: fail, enumerable: true }));
  circle.n = 2;
  expect(records[0]).toMatchObject({ message: '' });
  expect(records[0]?.fields).toEqual({
    circle: { n: 1, self: '[Circular]' },
    big: '1',
    when: '1970-01-01T00:00:00.000Z',
    bytes: '[2 bytes]',
    json: '[Unreadable]',
    bad: '[Unreadable]',
  });

  const long = 'x'.repeat(1_000_000);
  const deep = Array.from({ length: 10_000 }).reduce<object>((inner) => ({ inner }), {});
  app.get(Logger).info({ deep, texts: Array(1000).fill(long), list: Array(2 ** 32 - 1), err: new Error('Kept') }, long);
  const json = JSON.stringify(records[1]);
  expect(json.length).toBeLessThan(600_000);
  for (const mark of ['[Too deep]', 'x…', '[Cut]', 'Kept']) expect(json).toContain(mark);
});

it("CORE-86 gives readers only the method of Node's request, and the status of its response", async () => {
  const { app, records } = await reading();
  const req = Object.assign(new IncomingMessage(new Socket()), { method: 'GET', rawHeaders: ['Cookie', 'id=hush'] });
  app.get(Logger).info({ req, res: new ServerResponse(req) });
  expect(records[0]?.fields).toEqual({ req: { method: 'GET' }, res: { status: 200 } });
});
