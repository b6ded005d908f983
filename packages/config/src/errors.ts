import { StartupError, TenonError } from '@tenon/core';

type Code = 'TENON_CONFIG_MISSING' | 'TENON_CONFIG_CONVERSION' | 'TENON_CONFIG_EXPRESSION';

/** A key could not be read. The `code` tells a missing value from a bad one. */
export class ConfigError extends TenonError {
  override name = 'ConfigError';
  readonly key: string;
  /** The cause and the fix, without the key. */
  readonly reason: string;

  constructor(code: Code, key: string, reason: string, options: ErrorOptions = {}) {
    super(code, `${key}: ${reason}`, options);
    this.key = key;
    this.reason = reason;
  }
}

/** Runs a lookup, and files its failure under the key, as a start-up report wants it. */
export function atStart<T>(lookup: () => T): T {
  try {
    return lookup();
  } catch (error) {
    throw underItsKey(error);
  }
}

export function underItsKey(error: unknown): unknown {
  if (!(error instanceof ConfigError)) return error;
  return new StartupError([{ code: error.code, where: error.key, message: error.reason, cause: error }]);
}

export function badArgument(message: string): TenonError {
  return new TenonError('TENON_CONFIG_BAD_ARGUMENT', message);
}

export function badOption(message: string): TenonError {
  return new TenonError('TENON_CONFIG_BAD_OPTION', message);
}

export function badSchema(message: string): TenonError {
  return new TenonError('TENON_CONFIG_BAD_SCHEMA', message);
}

export function unreadable(message: string, options?: ErrorOptions): TenonError {
  return new TenonError('TENON_CONFIG_UNREADABLE', message, options);
}

/** The line's text is left out, since it may hold a secret. */
export function syntaxError(line: number, reason: string): TenonError {
  return new TenonError('TENON_CONFIG_SYNTAX', `Line ${line} ${reason}`);
}
