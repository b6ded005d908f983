import { inspect } from 'node:util';
import { type Logger, type LogMethod, TenonError } from '@tenon/core';
import { maskUrlPasswords } from '@tenon/core/support';
import { textOf } from '../errors.js';

/** Keeps a channel's passwords out of what its driver says. */
export class Secrets extends Set<string> {
  mask(text: string): string {
    const longestFirst = [...this].sort((a, b) => b.length - a.length);
    return maskUrlPasswords(longestFirst.reduce((rest, secret) => rest.replaceAll(secret, '***'), text));
  }

  /** The error itself, unless a secret shows in it or in its fields: then one with only its masked message. */
  clean(error: unknown): unknown {
    const shown = inspect(error, { depth: 8, maxStringLength: null });
    const isClean = this.mask(shown) === shown && this.mask(textOf(error)) === textOf(error);
    // Inspecting escapes quotes and backslashes, so that a secret with one would not be found.
    if (isClean && ![...this].some((secret) => shown.includes(inspect(secret).slice(1, -1)))) return error;
    return new TenonError(
      error instanceof TenonError ? error.code : 'TENON_MESSAGING_BROKER',
      this.mask(textOf(error)),
    );
  }

  loggerOf(logger: Logger, channel: string): Logger {
    const method =
      (level: keyof Logger): LogMethod =>
      (first: object | string, message: string = '') => {
        if (typeof first === 'string') return logger[level]({ channel }, this.mask(first));
        const fields = Object.entries(first instanceof Error ? { err: first } : first).map(([name, value]) => {
          return [name, typeof value === 'string' ? this.mask(value) : this.clean(value)];
        });
        logger[level]({ ...Object.fromEntries(fields), channel }, this.mask(message));
      };
    return { debug: method('debug'), info: method('info'), warn: method('warn'), error: method('error') };
  }
}
