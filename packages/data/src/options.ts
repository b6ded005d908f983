import { type Problems, parse, readSetting, type Settings } from '@tenon/core';
import { LONGEST_TIMER_MS, messageOf, requireKnownOptions } from '@tenon/core/support';
import { badOption, codeOf, refuseOption } from './errors.js';

/** What all kinds of data source take. Times are milliseconds, or durations such as `5s`. */
export interface ConnectionOptions {
  url: string;
  /** `username` and `password` outrank those in the URL. */
  username?: string | undefined;
  password?: string | undefined;
  /** For MongoDB. It outranks the database in the URL. */
  database?: string | undefined;
  /** The most connections. The default is 10; SQLite always has one. */
  poolSize?: number | undefined;
  /** How many queries may wait for a connection. The default is 1000. */
  queueSize?: number | undefined;
  /** How long a query waits for a free connection, and then for a new one to open. The default is 5 s. */
  acquireTimeout?: number | string | undefined;
  /** When an unused connection is closed. The default is 60 s. */
  idleTimeout?: number | string | undefined;
  /** How long a server may take to answer a query. The default is 30 s. */
  queryTimeout?: number | string | undefined;
  /** How long the start keeps trying to reach the database. The default is 30 s. */
  startTimeout?: number | string | undefined;
  /** How long closing waits for running queries and transactions. The default is 10 s. */
  shutdownTimeout?: number | string | undefined;
}

const TEXTS = ['url', 'username', 'password', 'database'] as const;
const NUMBERS = {
  poolSize: 10,
  queueSize: 1000,
  acquireTimeout: 5000,
  idleTimeout: 60_000,
  queryTimeout: 30_000,
  startTimeout: 30_000,
  shutdownTimeout: 10_000,
};
type NumberName = keyof typeof NUMBERS;
const NUMBER_NAMES = Object.keys(NUMBERS) as NumberName[];
const MAY_BE_ZERO: readonly NumberName[] = ['queueSize', 'startTimeout', 'shutdownTimeout'];

export type ResolvedOptions = Pick<ConnectionOptions, (typeof TEXTS)[number]> & typeof NUMBERS;

function numberOf(name: NumberName, given: number | string): number {
  const isTime = name.endsWith('Timeout');
  const value = typeof given === 'string' ? (isTime ? parse.duration : parse.int)(given) : given;
  const least = MAY_BE_ZERO.includes(name) ? 0 : 1;
  if (Number.isInteger(value) && value >= least && value <= LONGEST_TIMER_MS) return value;
  const unit = isTime ? ' of milliseconds' : '';
  return refuseOption(`"${name}" must be a whole number${unit} from ${least} to ${LONGEST_TIMER_MS}.`);
}

function numberOption(name: NumberName, given: number | string): number {
  try {
    return numberOf(name, given);
  } catch (error) {
    throw codeOf(error) === 'TENON_BAD_VALUE' ? badOption(`"${name}": ${messageOf(error)}`) : error;
  }
}

export function resolveOptions(options: ConnectionOptions): ResolvedOptions {
  requireKnownOptions(options, [...TEXTS, ...NUMBER_NAMES, 'migrations', 'logger'], badOption);
  for (const name of TEXTS) {
    const value = options[name] ?? (name === 'url' ? undefined : '');
    if (typeof value !== 'string') refuseOption(`"${name}" must be text.`);
  }
  const numbers = NUMBER_NAMES.map((name) => [name, numberOption(name, options[name] ?? NUMBERS[name])]);
  return { ...options, url: options.url.trim(), ...Object.fromEntries(numbers) };
}

/** The options that keys below `prefix` set: `pool-size` for `poolSize`, and so on. What is wrong goes to `problems`. */
export function readOptions(settings: Settings, prefix: string, problems: Problems): Partial<ConnectionOptions> {
  const read = (name: string, convert: (text: string) => unknown): [string, unknown][] => {
    const key = prefix + name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const value = problems.attempt(key, () => readSetting(settings, key, convert));
    return value === undefined ? [] : [[name, value]];
  };
  return Object.fromEntries([
    ...TEXTS.flatMap((name) => read(name, String)),
    ...NUMBER_NAMES.flatMap((name) => read(name, (text) => numberOf(name, text))),
  ]);
}
