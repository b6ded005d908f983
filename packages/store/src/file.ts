import { randomBytes } from 'node:crypto';
import { chmod, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { TenonError } from '@tenon/core';
import { COPY_FILE, DATA_FILE, NEW_FILE, publish } from './directory.js';
import { damaged, onDisk } from './errors.js';
import { holdJournal, type Journal } from './journal.js';
import type { Row } from './records.js';
import { type Connection, connect, quoted, type Statement } from './sqlite.js';

export const FORMAT = 1;
/** "Tnon" in ASCII. */
const APPLICATION_ID = 0x546e6f6e;
/** How long a commit waits for a program that is reading the file. */
const READER_WAIT_MS = 5000;
const ROWS_PER_INSERT = 200;
const ROWS_PER_READ = 2000;
const LARGE_ROW_BYTES = 32_768;

/** Tells one store from another, and one commit from another. */
export interface Version {
  readonly store: string;
  readonly commits: number;
  readonly stamp: string;
}

export interface Change {
  readonly rows: readonly Row[];
  readonly removed: readonly number[];
}

const randomHex = () => randomBytes(16).toString('hex');
const checksumOf = ({ id, data }: Row): number => crc32(data, id % 2 ** 32);
/** Whether a commit met another program that had taken its journal for that of a crash. */
const isOverrun = (error: unknown): boolean => /^SQLITE_IOERR_(DELETE_NOENT|RDLOCK)$/.test(Object(error).code);

/** A file of format 1: rows in, rows out. Calls must not overlap. */
export class StoreFile {
  readonly #statements = new Map<string, Statement>();
  #connection: Connection | undefined;
  #isOverrun = false;
  path: string;
  version: Version = { store: randomHex(), commits: 0, stamp: randomHex() };

  private constructor(path: string) {
    this.path = path;
  }

  /** Until `publish`, the file has another name, so that a `store.db` without a root always means damage. */
  static async create(directory: string): Promise<StoreFile> {
    const file = new StoreFile(join(directory, NEW_FILE));
    const { store, stamp } = file.version;
    await onDisk(directory, () => remove(file.path));
    await file.#connect(() =>
      file.#sql.exec(`BEGIN;
        PRAGMA file.application_id = ${APPLICATION_ID};
        PRAGMA file.user_version = ${FORMAT};
        CREATE TABLE file.objects (id INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, data TEXT NOT NULL);
        CREATE TABLE file.version (store TEXT NOT NULL, commits INTEGER NOT NULL, stamp TEXT NOT NULL);
        INSERT INTO file.version VALUES ('${store}', 0, '${stamp}');
        COMMIT`),
    );
    return file;
  }

  static async open(directory: string): Promise<StoreFile> {
    const file = new StoreFile(join(directory, DATA_FILE));
    await file.#connect(() => file.#check());
    return file;
  }

  async publish(): Promise<void> {
    await this.close();
    this.path = await onDisk(this.path, () => publish(this.path));
    await this.#connect(async () => {});
  }

  /** Gives each row, once its checksum is right. */
  read(take: (row: Row) => void): Promise<void> {
    // Many rows come as one blob, which is several times faster. Large ones come alone, since a blob has a limit.
    const page = `SELECT max(id), CAST(group_concat(id || ' ' || checksum || ' ' || data, char(10)) AS BLOB) FROM (
      SELECT id, checksum, iif(octet_length(data) > ${LARGE_ROW_BYTES}, '', data) AS data
      FROM file.objects WHERE id > ? ORDER BY id LIMIT ${ROWS_PER_READ})`;
    const single = 'SELECT CAST(data AS BLOB) FROM file.objects WHERE id = ?';
    return this.#reading(async () => {
      for (let after = 0; ; ) {
        const [last, lines] = await this.#sql.first<[number | null, Buffer | null]>(page, after);
        if (last === null) return;
        if (last <= after) throw damaged(this.path, 'its objects are out of order');
        for (const line of String(lines).split('\n')) {
          const idEnd = line.indexOf(' ');
          const checksumEnd = line.indexOf(' ', idEnd + 1);
          const id = Number(line.slice(0, idEnd));
          const data = line.slice(checksumEnd + 1) || String(await this.#sql.first<[Buffer]>(single, id));
          if (!(id > 0) || checksumOf({ id, data }) !== Number(line.slice(idEnd, checksumEnd))) {
            throw damaged(this.path, `${id > 0 ? `object ${id}` : 'an object'} does not match its checksum`);
          }
          take({ id, data });
        }
        after = last;
      }
    });
  }

  /** One transaction, flushed to disk. A backup passes the version that the change gave the original. */
  write(change: Change, version = { ...this.version, commits: this.version.commits + 1, stamp: randomHex() }) {
    return this.#writing(async () => {
      let journal: Journal | undefined;
      try {
        await this.#sql.exec('BEGIN EXCLUSIVE');
        await this.#advance(version);
        journal = holdJournal(this.path);
        await this.#apply(change);
        const othersChanges = await this.#othersChanges();
        await this.#sql.exec('COMMIT');
        // The stamp is on the first page that a rollback restores, and the count on one of the last.
        const isKept = (await this.#savedStamp()) === version.stamp && (await this.#othersChanges()) === othersChanges;
        if (!isKept) throw this.#overrun();
      } catch (error) {
        // If this fails too, the journal stays, and the next use of the file rolls back.
        await this.#sql.rollBack().catch(() => {});
        if (journal && (this.#isOverrun || isOverrun(error))) await this.#undo(journal, version).catch(() => {});
        throw error;
      } finally {
        journal?.close();
      }
      this.version = version;
    });
  }

  hasFreePages(): Promise<boolean> {
    return onDisk(this.path, async () => (await this.#sql.first<[number]>('PRAGMA file.freelist_count'))[0] > 0);
  }

  /** Rewrites the file without its free space. */
  shrink(): Promise<void> {
    return this.#writing(() => this.#sql.exec('VACUUM file'));
  }

  /** Makes a copy the store of `directory`, whole or not at all. libsql does not offer SQLite's backup API. */
  copyTo(directory: string): Promise<void> {
    const copy = join(directory, COPY_FILE);
    return onDisk(directory, async () => {
      try {
        await remove(copy);
        await this.#sql.exec(`VACUUM file INTO ${quoted(copy)}`);
        await chmod(copy, (await stat(this.path)).mode);
        // A journal of the file that is replaced would be rolled back into the copy.
        await rm(join(directory, `${DATA_FILE}-journal`), { force: true });
        await publish(copy);
      } catch (error) {
        await remove(copy).catch(() => {});
        throw error;
      }
    });
  }

  bytes(): Promise<number> {
    return onDisk(this.path, async () => (await stat(this.path)).size);
  }

  async close(): Promise<void> {
    const connection = this.#connection;
    this.#connection = undefined;
    this.#statements.clear();
    if (connection) await onDisk(this.path, connection.close);
  }

  get #sql(): Connection {
    return this.#connection as Connection;
  }

  async #connect(prepare: () => Promise<void>): Promise<void> {
    try {
      await this.#reading(async () => {
        this.#connection = await connect(this.path, READER_WAIT_MS);
        // Deleting the journal is what commits, and only EXTRA flushes that. macOS flushes only with fullfsync.
        await this.#sql.exec('PRAGMA file.synchronous = EXTRA; PRAGMA fullfsync = ON');
        await prepare();
      });
    } catch (error) {
      await this.close().catch(() => {});
      throw error;
    }
  }

  async #check(): Promise<void> {
    const [application] = await this.#sql.first<[number]>('PRAGMA file.application_id');
    const [format] = await this.#sql.first<[number]>('PRAGMA file.user_version');
    if (application !== APPLICATION_ID || format < 1) throw damaged(this.path, 'it is empty, or not a Tenon store');
    if (format > FORMAT) {
      const message = `${this.path} has format ${format}, and this release reads up to ${FORMAT}. Upgrade @tenon/store.`;
      throw new TenonError('TENON_STORE_NEWER_FORMAT', message);
    }
    const [isSound] = await this.#sql.first<[number]>(
      "SELECT quick_check = 'ok' FROM pragma_quick_check(1) WHERE schema = 'file'",
    );
    if (!isSound) throw damaged(this.path, "it fails SQLite's check");
    const version = await this.#sql.first<unknown[]>(
      'SELECT CAST(store AS BLOB), CAST(commits AS INTEGER), CAST(stamp AS BLOB) FROM file.version',
    );
    const [, store, commits, stamp] = /^([\da-f]{32}),(\d+),([\da-f]{32})$/.exec(String(version)) ?? [];
    if (!store || !stamp) throw damaged(this.path, 'its version cannot be read');
    this.version = { store, commits: Number(commits), stamp };
  }

  /** The statements are right, so if SQLite finds fault with one, the file is not as it was made. */
  #reading(work: () => Promise<void>): Promise<void> {
    return onDisk(this.path, () =>
      work().catch((error) => {
        throw error?.code === 'SQLITE_ERROR' ? damaged(this.path, error.message, error) : error;
      }),
    );
  }

  /**
   * SQLite's lock on the file ends when this process closes any descriptor of it, even within a commit. A program that
   * opens the file for writing just then rolls that commit back, perhaps in part, so nothing may build on it.
   */
  #writing(work: () => Promise<void>): Promise<void> {
    return onDisk(this.path, async () => {
      if (this.#isOverrun) throw this.#overrun();
      await work().catch((error) => {
        throw isOverrun(error) ? this.#overrun(error) : error;
      });
    });
  }

  /** The other program's rollback and our commit may have crossed, and left pages of both. */
  async #undo(journal: Journal, { stamp }: Version): Promise<void> {
    // Reading waits for that program. A stamp that is not ours is another store's commit, which must stay.
    const saved = await this.#savedStamp();
    if (saved !== undefined && saved !== stamp && saved !== this.version.stamp) return;
    await journal.restore();
    await this.#savedStamp();
  }

  /** A number that changes when the file's header is not as this connection left it. */
  async #othersChanges(): Promise<number> {
    return (await this.#sql.first<[number]>('PRAGMA file.data_version'))[0];
  }

  /** Gives `undefined` if the file is too damaged to tell. */
  async #savedStamp(): Promise<string | undefined> {
    try {
      return String(await this.#sql.first<[Buffer]>('SELECT CAST(stamp AS BLOB) FROM file.version'));
    } catch (error) {
      if (Object(error).code === 'SQLITE_CORRUPT') return undefined;
      throw error;
    }
  }

  #overrun(cause?: unknown): TenonError {
    this.#isOverrun = true;
    const message = `${this.path} was changed by another store or program, so this one writes no more. Open it again.`;
    return new TenonError('TENON_STORE_LOCKED', message, cause ? { cause } : {});
  }

  /** Not every system's locks hold. Two writers would then give the same ids to different objects. */
  async #advance({ commits, stamp }: Version): Promise<void> {
    const update = await this.#statement('UPDATE file.version SET commits = ?, stamp = ? WHERE stamp = ?');
    if (update.run([commits, stamp, this.version.stamp]).changes !== 1) throw this.#overrun();
  }

  async #apply({ rows, removed }: Change): Promise<void> {
    for (let at = 0; at < rows.length; ) {
      const count = rows.length - at >= ROWS_PER_INSERT ? ROWS_PER_INSERT : 1;
      const insert = await this.#statement(
        `REPLACE INTO file.objects VALUES (?, ?, ?)${', (?, ?, ?)'.repeat(count - 1)}`,
      );
      insert.run(rows.slice(at, at + count).flatMap((row) => [row.id, checksumOf(row), row.data]));
      at += count;
      if (count > 1) await nextTurn();
    }
    if (removed.length > 0)
      await this.#sql.exec(`DELETE FROM file.objects WHERE id IN (SELECT value FROM json_each('[${removed}]'))`);
  }

  async #statement(sql: string): Promise<Statement> {
    const statement = this.#statements.get(sql) ?? (await this.#sql.prepare(sql));
    this.#statements.set(sql, statement);
    return statement;
  }
}

async function remove(database: string): Promise<void> {
  for (const path of [`${database}-journal`, database]) await rm(path, { force: true });
}
