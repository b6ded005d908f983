import { Console } from 'node:console';
import type { Writable } from 'node:stream';
import { format } from 'node:util';
import { ConsoleLogger, Logger as NestLogger } from '@nestjs/common';
import { createApp, Logger, textLogger, withContext } from '@tenon/core';
import bunyan from 'bunyan';
import { createConsola } from 'consola';
import log4js from 'log4js';
import loglevel from 'loglevel';
import pino from 'pino';
import { Logger as TsLogger } from 'tslog';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import winston from 'winston';
import { streamOf, winstonOn } from './support.js';

function nestOn(stream: Writable) {
  for (const standard of [process.stdout, process.stderr]) {
    const spy = vi.spyOn(standard, 'write').mockImplementation((text) => stream.write(text));
    onTestFinished(() => spy.mockRestore());
  }
  NestLogger.overrideLogger(new ConsoleLogger({ colors: false }));
  return new NestLogger('Tenon');
}

/** Each real logger, with every level on, writing to a stream. */
const LOGGERS: Record<string, (stream: Writable) => any> = {
  pino: (stream) => pino({ level: 'debug' }, stream),
  winston: (stream) => winstonOn(stream),
  'a child of winston': (stream) => winstonOn(stream).child({ service: 'shop' }),
  'winston as text': (stream) => winstonOn(stream, { format: winston.format.simple() }),
  'winston with syslog levels': (stream) => winstonOn(stream, { levels: winston.config.syslog.levels }),
  "winston's default logger": (stream) => {
    winston.configure({ level: 'debug', transports: [new winston.transports.Stream({ stream })] });
    return winston;
  },
  bunyan: (stream) => bunyan.createLogger({ name: 'shop', level: 'debug', stream }),
  'bunyan with serializers': (stream) =>
    bunyan.createLogger({ name: 'shop', level: 'debug', stream, serializers: bunyan.stdSerializers }),
  tslog: (stream) =>
    new TsLogger({ type: 'json', overwrite: { transportJSON: (it) => stream.write(JSON.stringify(it)) } }),
  consola: (stream) => createConsola({ level: 5, fancy: false, stdout: stream, stderr: stream } as any),
  log4js: (stream) => {
    const type = { configure: () => (event: log4js.LoggingEvent) => stream.write(format(...event.data)) };
    log4js.configure({ appenders: { it: { type } }, categories: { default: { appenders: ['it'], level: 'debug' } } });
    return log4js.getLogger();
  },
  loglevel: (stream) => {
    const logger = loglevel.getLogger(Symbol());
    logger.methodFactory = () => new Console(stream).log;
    logger.setLevel('debug');
    return logger;
  },
  console: (stream) => new Console(stream),
  NestJS: nestOn,
  'NestJS through textLogger': (stream) => textLogger(nestOn(stream)),
};

describe.each(Object.keys(LOGGERS))('%s', (name) => {
  function open() {
    const { stream, output } = streamOf();
    return { log: createApp({ logger: LOGGERS[name]!(stream) }).get(Logger), output };
  }

  it('CORE-72 gets the message, the fields and the error, at every level', async () => {
    const { log, output } = open();
    function failToPay() {
      return Object.assign(new Error('The bank is busy'), { code: 'E_BUSY' });
    }
    const span = { traceId: 'the-trace', spanId: 'the-span', traceFlags: 1 };

    log.debug('Looking');
    log.info({ order: 'A-17' }, 'Took 100%s of it');
    log.warn('Careful');
    withContext({ span }, () => log.error({ err: failToPay() }, 'Paying failed'));

    await expect.poll(output).toContain('Paying failed');
    const parts = ['Looking', 'A-17', 'Took 100%s of it', 'Careful', 'The bank is busy', 'E_BUSY', 'failToPay'];
    for (const part of [...parts, 'the-trace']) expect(output()).toContain(part);
  });

  // These get the error itself, and write it in their own way.
  if (!['pino', 'bunyan with serializers'].includes(name)) {
    it('CORE-72 CORE-73 gets the causes of an error, with their control characters spelt out', async () => {
      const { log, output } = open();
      const err = new AggregateError([new Error('first\x1b[2J')], 'all\u202e', { cause: new Error('root\x9b1G') });
      (err.cause as Error).cause = err;

      log.error({ err }, 'Failed\x07');

      await expect.poll(output).toContain('Failed');
      const spelt = output().replaceAll('\\\\', '\\');
      for (const part of ['Failed\\x07', 'first\\x1B[2J', 'all\\u202E', 'root\\x9B1G']) expect(spelt).toContain(part);
      for (const control of ['\x07', '\x1b[2J', '\u202e', '\x9b']) expect(output()).not.toContain(control);
    });
  }
});

it("CORE-72 winston gets fields as its own members, and keeps its level and message from Tenon's fields", async () => {
  const { stream, output } = streamOf();
  const log = createApp({ logger: winstonOn(stream, { level: 'warn' }) }).get(Logger);

  log.info('Below the level');
  log.warn({ err: new TypeError('Bad'), level: 3, message: 'Hello', order: 7 }, 'Refused');

  await expect.poll(output).toContain('Refused');
  expect(JSON.parse(output())).toEqual({
    level: 'warn',
    message: 'Refused',
    _level: 3,
    _message: 'Hello',
    order: 7,
    err: { name: 'TypeError', message: 'Bad', stack: expect.stringContaining('loggers.test.ts') },
  });
});
