export type { LogLevel } from './levels.js';
export { createLogging, type Logging } from './logging.js';
export { loggerFor, logging } from './module.js';
export type { LogDestination, LoggingOptions } from './settings.js';
