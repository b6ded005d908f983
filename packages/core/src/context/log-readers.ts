import type { Point } from '../module/module.js';
import { point } from '../module/token.js';
import { currentContext, type SpanIds } from './call-context.js';
import { snapshotOf } from './snapshot.js';

/** One line of an app's log. */
export interface LogRecord {
  /** In milliseconds since 1970. */
  readonly time: number;
  readonly level: 'debug' | 'info' | 'warn' | 'error';
  readonly message: string;
  /** What was logged beside the message, after redaction, as a bounded copy in JSON data. An error has its stack and causes. */
  readonly fields: Readonly<Record<string, unknown>>;
  /** The part of the app that wrote it, such as `rest`, if the logger tells them apart. */
  readonly component?: string | undefined;
  readonly requestId?: string | undefined;
  readonly span?: SpanIds | undefined;
}

/** Gets a copy of an app's log. Its factory runs before the first line, so it must neither log nor read a setting. */
export interface LogReader {
  /** Asked for each line. While it is false, no record is made for this reader. */
  readonly enabled: boolean;
  /** Called before the log method returns, in its caller's context. What it logs itself reaches no reader. */
  read(record: LogRecord): void;
}
/** Add a `LogReader` here to get a copy of the app's log. */
export const LogReaders: Point<LogReader> = point('LogReaders');

type Feed = (level: LogRecord['level'], component: string | undefined, fields: object, message?: string) => void;

/** Hands lines to the readers, and never throws. `onFailure` hears of each reader's first error only. */
export function feedOf(readers: readonly LogReader[], onFailure: (error: unknown) => void): Feed {
  const failed = new Set<LogReader>();
  let isFeeding = false;
  return (level, component, fields, message) => {
    if (isFeeding) return;
    isFeeding = true;
    let record: LogRecord | undefined;
    try {
      for (const reader of readers) {
        try {
          if (!reader.enabled) continue;
          record ??= recordOf(level, component, fields, message);
          reader.read(record);
        } catch (error) {
          if (failed.has(reader)) continue;
          failed.add(reader);
          onFailure(error);
        }
      }
    } finally {
      isFeeding = false;
    }
  };
}

function recordOf(...[level, component, fields, text]: Parameters<Feed>): LogRecord {
  const { requestId, span } = currentContext();
  const { message = '' } = snapshotOf({ message: text });
  return { time: Date.now(), level, message: String(message), fields: snapshotOf(fields), component, requestId, span };
}
