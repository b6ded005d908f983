// Tenon calls a logger as pino is called, with the fields first. Other libraries then lose the message or the error.
import { entryText } from './log-text.js';
import { createLogger, defaultLogger, type Logger } from './logger.js';
import { withPlainErrors } from './plain-errors.js';

type WriteText = (text: string) => unknown;

/** A logger that takes text, and has `log` if it has no `info`. */
export type TextTarget = {
  /** Without it, debug lines are dropped. */
  debug?: WriteText;
  /** Gets each warning as one string. */
  warn: WriteText;
  /** Gets each error as one string, with its stack. */
  error: WriteText;
} & (
  | {
      /** Gets each `info` line as one string. */
      info: WriteText;
    }
  | {
      /** Stands in for `info`, as in the logger of NestJS. */
      log: WriteText;
    }
);

/**
 * Adapts a logger that takes text. It gets each entry as one string: the message, and then the fields.
 *
 * @example
 * createApp({ logger: textLogger(new NestLogger('Tenon')) });
 */
export function textLogger(target: TextTarget): Logger {
  return createLogger((level) => (fields, message) => {
    if (!skips(target, level)) call(target, level, entryText(fields, message));
  });
}

/** The `logger` option as Tenon calls it. Libraries are told by their shape, so that none has to be installed. */
export function adaptLogger(given: Logger | undefined): Logger {
  if (!given) return defaultLogger;
  const has = (...members: string[]): boolean => members.every((member) => member in Object(given));
  if (has('transports', 'log', 'add')) return winstonLogger(given);
  if (has('addSerializers', 'addStream')) return bunyanLogger(given);
  if (has('getSubLogger', 'attachTransport')) return tslogLogger(given);
  const takesText =
    has('table', 'dir') || // console
    has('withTag', 'addReporter') || // consola
    has('methodFactory') || // loglevel
    has('category', 'addContext') || // log4js
    (has('log') && !has('info')); // NestJS
  return takesText ? textLogger(given) : given;
}

function winstonLogger(target: object): Logger {
  return createLogger((level) => (fields, text) => {
    if (skips(target, level)) return;
    // These two names are winston's own. One object, since it drops the fields beside a message that has "%s" in it.
    const { message, level: fieldLevel, ...others } = withPlainErrors(fields);
    call(target, level, {
      ...others,
      ...(message !== undefined && text !== undefined && { _message: message }),
      ...(fieldLevel !== undefined && { _level: fieldLevel }),
      message: entryText({}, text ?? String(message ?? '')),
    });
  });
}

function bunyanLogger(target: object): Logger {
  return createLogger((level) => (fields, message) => {
    // A serializer of the user's expects the error itself.
    const serializers = Reflect.get(target, 'serializers') ?? {};
    const serialized = Object.entries(fields).filter(([name]) => Object.hasOwn(serializers, name));
    call(target, level, { ...withPlainErrors(fields), ...Object.fromEntries(serialized) }, entryText({}, message));
  });
}

function tslogLogger(target: object): Logger {
  return createLogger((level) => (fields, message) => {
    if (!skips(target, level)) call(target, level, withPlainErrors(fields), entryText({}, message));
  });
}

/** What NestJS calls `info`, and what winston's syslog levels call `warn`. */
const OTHER_NAMES: Partial<Record<keyof Logger, string>> = { info: 'log', warn: 'warning' };

function call(target: object, level: keyof Logger, ...args: unknown[]): void {
  const method = Reflect.get(target, level) ?? Reflect.get(target, OTHER_NAMES[level] ?? level);
  if (method || level !== 'debug') Reflect.apply(method, target, args);
}

/** Every event is logged at debug level, so its entry is not made for a logger that says it would drop it. */
function skips(target: { isLevelEnabled?(level: string): boolean } & object, level: keyof Logger): boolean {
  return level === 'debug' && target.isLevelEnabled?.(level) === false;
}
