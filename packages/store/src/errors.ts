import { TenonError } from '@tenon/core';
import { messageOf } from '@tenon/core/support';

export function damaged(file: string, reason: string, cause?: unknown): TenonError {
  const message = `${file} is damaged: ${reason}. It was left as it is. Restore a backup.`;
  return new TenonError('TENON_STORE_DAMAGED', message, cause ? { cause } : {});
}

export function inUse(path: string, cause?: unknown): TenonError {
  return new TenonError('TENON_STORE_LOCKED', `${path} is in use by another store or program.`, cause ? { cause } : {});
}

/** Says what an error of SQLite or of the file system means for `path`. */
export function diskError(path: string, cause: unknown): TenonError {
  if (cause instanceof TenonError) return cause;
  const code = String((cause as { code?: unknown })?.code);
  const error = (tenonCode: string, text: string) => new TenonError(tenonCode, `${path} ${text}`, { cause });
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return damaged(path, messageOf(cause), cause);
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)$/.test(code)) {
    return error('TENON_STORE_DISK_FULL', 'cannot be written, because the disk is full. Free some space.');
  }
  if (code === 'SQLITE_READONLY_DBMOVED') return error('TENON_STORE_IO', 'was moved or deleted while it was open.');
  // libsql has no name for SQLITE_READONLY_DIRECTORY, which is 1544.
  if (/^(SQLITE_READONLY.*|UNKNOWN_SQLITE_ERROR_1544|EACCES|EPERM|EROFS)$/.test(code)) {
    return error('TENON_STORE_READ_ONLY', 'is read-only. Let this user read and write the directory and its files.');
  }
  if (code.startsWith('SQLITE_BUSY')) return inUse(path, cause);
  const hint = code === 'SQLITE_IOERR_WRITE' ? ' Check the disk, the quota and the limit on file size.' : '';
  return error('TENON_STORE_IO', `cannot be used: ${messageOf(cause)} (${code}).${hint}`);
}

/** Runs `work`, and explains its failure by `path`. */
export async function onDisk<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw diskError(path, error);
  }
}
