import { sizeOf } from '../bytes.js';
import type { ServerEvent } from '../types.js';

type Fields = { -readonly [Name in keyof ServerEvent]: ServerEvent[Name] };

const LINES_PER_BATCH = 1024;

/** Joins lines in batches. Kept or appended one by one, short lines take many times their size in memory. */
type Lines = [batches: string[], recent: string[]];

function withLine(line: string, lines: Lines = [[], []]): Lines {
  const [batches, recent] = lines;
  if (recent.push(line) >= LINES_PER_BATCH) batches.push(recent.splice(0).join('\n'));
  return lines;
}

/**
 * Splits an event stream into its blocks. Unlike an `EventSource`, it keeps comments and blocks without data.
 * @returns what takes each chunk, and gives the events that it completes.
 */
export function eventParser(maxSize: number, tooLarge: () => Error): (chunk: Uint8Array) => Generator<ServerEvent> {
  const decoder = new TextDecoder();
  let line = '';
  let endedInCr = false;
  let fields: Fields = {};
  let data: Lines | undefined;
  let comment: Lines | undefined;
  let size = 0;

  return function* (chunk) {
    const text = decoder.decode(chunk, { stream: true });
    if (text === '') return;
    const pieces = (endedInCr && text.startsWith('\n') ? text.slice(1) : text).split(/\r\n?|\n/);
    endedInCr = text.endsWith('\r');

    for (const [index, piece] of pieces.entries()) {
      size += sizeOf(piece);
      if (size > maxSize) throw tooLarge();
      line += piece;
      if (index === pieces.length - 1) return;
      const [, field, value = ''] = /^([^:]*):? ?(.*)/s.exec(line) as string[];
      if (line === '') {
        if (data) fields.data = data.flat().join('\n');
        if (comment) fields.comment = comment.flat().join('\n');
        if (Object.keys(fields).length > 0) yield fields;
        fields = {};
        data = comment = undefined;
        size = 0;
      } else if (field === 'data') data = withLine(value, data);
      else if (field === '') comment = withLine(value, comment);
      else if (field === 'event') fields.event = value;
      else if (field === 'id' && !value.includes('\0')) fields.id = value;
      else if (field === 'retry' && /^\d+$/.test(value)) fields.retry = Number(value);
      line = '';
    }
  };
}
