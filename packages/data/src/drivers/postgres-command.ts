import type { Connection } from 'pg';
import type { Statement } from './driver.js';

/** A message of PostgreSQL's protocol: its letter, its length, and its content. */
function message(letter: string, content: Buffer): Buffer {
  const head = Buffer.alloc(5, letter);
  head.writeInt32BE(4 + content.length, 1);
  return Buffer.concat([head, content]);
}

/**
 * A statement of Tenon's own without parameters, which many transactions send, and so is encoded once.
 * It asks for no description of columns, so the last of a batch must give no rows.
 */
export class Command implements Statement {
  readonly sql: string;
  readonly values = [];
  /** Parse, Bind and Execute, in which the zeros say: no name, no parameters, no formats and no limit on rows. */
  readonly #messages: Buffer;

  constructor(sql: string) {
    this.sql = sql;
    this.#messages = Buffer.concat([
      message('P', Buffer.from(`\0${sql}\0\0\0`)),
      message('B', Buffer.alloc(8)),
      message('E', Buffer.alloc(5)),
    ]);
  }

  writeTo({ stream }: Connection): void {
    if (stream.writable) stream.write(this.#messages);
  }
}
