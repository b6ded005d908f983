import type { App, Token } from '../module/module.js';
import { token } from '../module/token.js';
import { currentContext } from './call-context.js';
import { feedOf, LogReaders } from './log-readers.js';
import { entryText } from './log-text.js';
import { snapshotOf } from './snapshot.js';

/** Writes one line. As in pino, the fields come before the message. */
export interface LogMethod {
  /** Users' text belongs in `fields`, and an error in `fields.err`. */
  (fields: object, message?: string): void;
  (message: string): void;
}

/** The part of pino's interface that Tenon uses. The token of the same name gives an app's logger. */
export interface Logger {
  /** For details, such as each event of the app. */
  debug: LogMethod;
  /** For normal operation, such as a server that has started. */
  info: LogMethod;
  /** For what still works but needs attention. */
  warn: LogMethod;
  /** For failures. */
  error: LogMethod;
}

type Write = (fields: object, message?: string) => void;

export function createLogger(writerFor: (level: keyof Logger) => Write): Logger {
  const method = (level: keyof Logger): LogMethod => {
    const write = writerFor(level);
    return (first: object | string, message?: string) => {
      if (typeof first === 'string') write({}, first);
      else write(first instanceof Error ? { err: first } : first, message);
    };
  };
  return { debug: method('debug'), info: method('info'), warn: method('warn'), error: method('error') };
}

/** Adds the ids of the running call to each line. */
export function withCallIds(logger: Logger): Logger {
  return createLogger((level) => (fields, message) => {
    const { requestId, span } = currentContext();
    if (requestId === undefined && !span) return logger[level](fields, message);
    const ids = {
      ...(requestId !== undefined && { request_id: requestId }),
      ...(span && { trace_id: span.traceId, span_id: span.spanId }),
    };
    logger[level](joined(fields, ids), message);
  });
}

/** A getter of the fields may throw, and a line that can be logged outside a call must not fail inside one. */
function joined(fields: object, ids: object): object {
  try {
    return { ...fields, ...ids };
  } catch {
    return { ...snapshotOf(fields), ...ids };
  }
}

/**
 * Writes warnings and errors to standard error, and `info` too if that is a terminal. Apps and packages use it if they
 * are given no logger.
 */
export const defaultLogger: Logger = withCallIds(
  createLogger((level) => (fields, message) => {
    if (level === 'debug' || (level === 'info' && !process.stderr.isTTY)) return;
    process.stderr.write(`${level.toUpperCase()} ${entryText(fields, message)}\n`);
  }),
);

/** A logger that tells the parts of an app apart, so that each can have a level of its own. */
export interface ComponentLogger extends Logger {
  /** The logger of one part, such as `orders`. */
  forComponent(component: string): Logger;
  /**
   * Is offered the error of a start or stop that failed under `run`.
   * @returns whether it has written the error. If not, `run` prints it to standard error.
   */
  reportFailure?(error: unknown): boolean;
}

/** Copies what is logged from `info` up to the app's readers. */
export function withReaders(logger: Logger, app: App): Logger {
  const readers = app.all(LogReaders);
  if (readers.length === 0) return logger;
  const feed = feedOf(readers, (err) => logger.error({ err }, 'A log reader failed'));
  const forComponent = (component?: string): Logger =>
    createLogger((level) => (fields, message) => {
      logger[level](fields, message);
      if (level !== 'debug') feed(level, component, fields, message);
    });
  const root: ComponentLogger = { ...forComponent(), forComponent };
  return root;
}

/** The app's logger: the one given to `createApp`, else that of `logging()`, else `defaultLogger`. */
export const Logger: Token<Logger> = token('Logger', { create: (app) => withReaders(defaultLogger, app) });

/** The app's logger, as one of its parts uses it. */
export function loggerOf(app: App, component: string): Logger {
  const logger: Logger & Partial<ComponentLogger> = app.get(Logger);
  return logger.forComponent?.(component) ?? logger;
}
