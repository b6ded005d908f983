import type { ComponentLogger, WithAsyncDispose } from '@tenon/core';
import { withAsyncDispose } from '@tenon/core/support';
import { ACCESS } from './http/access.js';
import { createMiddleware, type LoggingMiddleware } from './http/middleware.js';
import type { LogLevel } from './levels.js';
import { Log } from './log.js';
import { checkedLevel, checkOptions, type LoggingOptions, levelsIn, settingsIn } from './settings.js';

/** What `createLogging()` returns: a logger, and middleware for request ids and the access log. */
export interface Logging {
  /** It fits the `logger` option of every package. `forComponent` gives the logger of one part of the program. */
  readonly logger: ComponentLogger;
  /** Gives each request its id and its access line. Put it first. */
  readonly middleware: LoggingMiddleware;
  /** Changes the level of one component. Without a component, it changes the default level. */
  setLevel(level: LogLevel, component?: string): void;
  /** Waits for lines that the output has not yet taken, and stops watching for the end of the process. */
  close(): Promise<void>;
}

/**
 * Makes a logger that writes JSON lines to standard output, and middleware for an access log.
 *
 * @throws {TenonError} if an option is unknown or wrong.
 * @example
 * const { logger, middleware } = createLogging({ redact: ['user.password'] });
 * server.use(middleware);
 * logger.info({ order: 17 }, 'Paid');
 */
export function createLogging(options: LoggingOptions = {}): WithAsyncDispose<Logging> {
  checkOptions(options);
  const { name, destination } = options;
  const settings = settingsIn(options);
  const levels = levelsIn(options);
  const log = new Log({ name, destination, settings, levels: (component) => levels.get(component) });
  return withAsyncDispose<Logging>({
    logger: log.logger,
    middleware: createMiddleware(log.forComponent(ACCESS), settings),
    setLevel(level, component) {
      levels.set(component, checkedLevel('level', level));
      log.noteLevelChange();
    },
    close: () => log.close(),
  });
}
