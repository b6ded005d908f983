import type { Token } from '../module/module.js';
import { token } from '../module/token.js';
import { currentContext } from './call-context.js';
import { entryText } from './log-text.js';

export interface LogMethod {
  /** Users' text belongs in `fields`, and an error in `fields.err`. */
  (fields: object, message?: string): void;
  (message: string): void;
}

/** The part of pino's interface that Tenon uses. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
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

export function withTraceIds(logger: Logger): Logger {
  return createLogger((level) => (fields, message) => {
    const { span } = currentContext();
    logger[level](span ? { ...fields, trace_id: span.traceId, span_id: span.spanId } : fields, message);
  });
}

/** The default of an app, and of every package used alone. Only a person at a terminal is shown `info`. */
export const defaultLogger: Logger = withTraceIds(
  createLogger((level) => (fields, message) => {
    if (level === 'debug' || (level === 'info' && !process.stderr.isTTY)) return;
    process.stderr.write(`${level.toUpperCase()} ${entryText(fields, message)}\n`);
  }),
);

export const Logger: Token<Logger> = token('Logger', { create: () => defaultLogger });
