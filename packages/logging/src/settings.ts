import { Problems, parse, type Settings, TenonError } from '@tenon/core';
import { messageOf, requireKnownOptions, settingsTable } from '@tenon/core/support';
import { badOption } from './errors.js';
import { type LogLevel, parseLevel } from './levels.js';
import { checkPaths } from './lines/json.js';

/** Where lines go in place of standard output, such as a stream of Node's. */
export interface LogDestination {
  /** Gets one or more whole lines. */
  write(text: string): unknown;
}

/** The options of `logging()` and of `createLogging()`. In an app, each `log.*` key outranks its option. */
export interface LoggingOptions {
  /** The lowest level that is written. The default is `info`. */
  level?: LogLevel;
  /** Levels by component, such as `{ rest: 'debug', access: 'off' }`. */
  levels?: Readonly<Record<string, LogLevel>>;
  /** Whether a line is a JSON object or readable text. The default is `json`, but `text` in an app under `dev`. */
  format?: 'json' | 'text';
  /** Paths of fields whose values are hidden, such as `user.password` or `*.token`. */
  redact?: readonly string[];
  /** Whether each request gets a line. The default is true. */
  accessLog?: boolean;
  /** Requests for these paths, or paths below them, get no access line. The default is `/health` and `/metrics`. */
  accessExclude?: readonly string[];
  /**
   * How many bytes of lines may wait while the output is blocked. Further lines are dropped. The default is `16MiB`.
   */
  bufferSize?: number | string;
  /** How long a stop or an exit waits for a blocked output. The default is `5s`. */
  flushTimeout?: number | string;
  /** The field `service` of each line. In an app, the default is the app's name. */
  name?: string;
  /** A stream, or any object with `write(text)`, that gets the lines. The default is standard output. */
  destination?: LogDestination;
}

function refuse(expected: string): never {
  throw new TenonError('TENON_BAD_VALUE', `The value must be ${expected}.`);
}

function parseFormat(text: string): 'json' | 'text' {
  const name = text.trim().toLowerCase();
  return name === 'json' || name === 'text' ? name : refuse('json or text');
}

function listOf(given: unknown): string[] {
  const isList = Array.isArray(given) && given.every((item) => typeof item === 'string');
  return isList ? given : refuse('a list of strings');
}

function rootsOf(paths: string[]): string[] {
  if (!paths.every((path) => path.startsWith('/'))) refuse('a list of paths that begin with "/"');
  return paths.map((path) => path.replace(/\/$/, ''));
}

function parseBufferSize(text: string): number {
  const bytes = parse.size(text);
  return bytes >= 2 ** 16 && bytes <= 2 ** 30 ? bytes : refuse('a size from 64KiB to 1GiB');
}

export const LOG = settingsTable('log.', {
  level: {
    type: parseLevel,
    default: 'info',
    about:
      'The lowest level that is written: `debug`, `info`, `warn`, `error` or `off`. A change takes effect without a restart.',
  },
  levels: {
    type: parseLevel,
    key: 'level.<component>',
    option: false,
    shownDefault: '`log.level`',
    about:
      "The level of one component, such as `log.level.rest`. A change takes effect without a restart. In code, use the option `levels`, as in `{ rest: 'debug' }`.",
  },
  format: {
    type: parseFormat,
    shownDefault: '`text` under the `dev` profile, else `json`',
    about: '`json` writes each line as a JSON object, and `text` writes it for a person to read.',
  },
  redact: {
    type: (text) => checkPaths(parse.list(text)),
    option: (given) => checkPaths(listOf(given)),
    shownDefault: 'None',
    about:
      'The paths of fields whose values are replaced by `[Redacted]`, such as `user.password,*.token`. The key adds to the paths in the option, and does not replace them.',
  },
  accessLog: {
    type: parse.boolean,
    key: 'access.enabled',
    default: true,
    about: 'Whether each HTTP request gets a line in the access log. Requests get their ids either way.',
  },
  accessExclude: {
    type: (text) => rootsOf(parse.list(text)),
    option: (given) => rootsOf(listOf(given)),
    key: 'access.exclude',
    shownDefault: "`/health,/metrics`, unless one of Tenon's endpoints serves the request",
    about:
      'Requests for these paths, and for paths below them, get no line in the access log. Management routes and probes never get one.',
  },
  bufferSize: {
    type: parseBufferSize,
    default: '16MiB',
    about: 'How many bytes of lines may wait while the output is blocked. Further lines are dropped and counted.',
  },
  flushTimeout: {
    type: parse.duration,
    default: '5s',
    about: 'How long a stop or an exit of the process waits for a blocked output to take the remaining lines.',
  },
});

export interface LogSettings {
  readonly format: 'json' | 'text';
  readonly redact: readonly string[];
  readonly accessLog: boolean;
  readonly accessExclude: readonly string[] | undefined;
  readonly bufferSize: number;
  readonly flushTimeout: number;
}

/** A value that is wrong is noted, and the next in rank stands in for it. */
export function readSettings(options: LoggingOptions, problems: Problems, settings?: Settings): LogSettings {
  const { format, redact = [], level, levels, ...others } = LOG.read({ settings, options, problems });
  return {
    ...others,
    format: format ?? (settings?.profiles.includes('dev') ? 'text' : 'json'),
    // A key that replaced the paths in the code would uncover them.
    redact: [...new Set([...(LOG.get('redact', { options, problems }) ?? []), ...redact])],
  };
}

/** @throws {TenonError} for the first option that is unknown or wrong. */
export function checkOptions(options: LoggingOptions): void {
  requireKnownOptions(options, [...LOG.options, 'levels', 'name', 'destination'], badOption);
  const { levels = {}, name = '', destination } = options;
  if (typeof name !== 'string') throw badOption('"name" must be a string.');
  if (destination !== undefined && typeof destination?.write !== 'function') {
    throw badOption('"destination" must have a write method, as a stream has.');
  }
  if (typeof levels !== 'object' || levels === null || Array.isArray(levels)) {
    throw badOption(`"levels" must be an object, such as { rest: 'debug' }.`);
  }
  for (const option of LOG.options) checked(option, () => LOG.get(option, { options }));
  for (const [component, level] of Object.entries(levels)) checkedLevel(`levels.${component}`, level);
}

export const checkedLevel = (option: string, given: unknown): LogLevel =>
  checked(option, () => parseLevel(String(given)));

function checked<T>(option: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw badOption(`"${option}" is wrong. ${messageOf(error)}`);
  }
}

/** The levels in the options by component, with that of the whole app under `undefined`. */
export function levelsIn({ level, levels = {} }: LoggingOptions): Map<string | undefined, LogLevel> {
  const all: [string | undefined, string][] = [[undefined, level ?? 'info'], ...Object.entries(levels)];
  return new Map(all.map(([component, text]) => [component, parseLevel(text)]));
}

export const settingsIn = (options: LoggingOptions): LogSettings => readSettings(options, new Problems());
