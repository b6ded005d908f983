import { type ConfigSource, notifier } from '../source.js';
import type { Document } from './document.js';
import { type FileRole, FileView } from './file-view.js';

/** A file or a directory, whose values a watcher may replace. */
export interface FileSource extends ConfigSource {
  /** The state on disk from just before the values were read. Absent if nothing watches. */
  stamp: string | undefined;
  read(): Promise<Document[] | undefined>;
  /** The listeners hear of it only through `notify`, so that several files can change together. */
  replace(documents: readonly Document[]): void;
  notify(): void;
  /** Chooses the documents that count, now and after each change. */
  activate(role: FileRole): void;
  view(): FileView;
}

export function fileSource(
  path: string,
  first: readonly Document[],
  parts: Pick<FileSource, 'read' | 'stamp'>,
): FileSource {
  let documents = first;
  let role: FileRole = {};
  let current: FileView | undefined;
  const view = (): FileView => {
    current ??= new FileView(documents, role);
    return current;
  };
  return {
    ...parts,
    ...notifier(),
    name: path,
    get: (key) => view().get(key),
    keys: () => view().keys(),
    view,
    replace(next) {
      documents = next;
      current = undefined;
    },
    activate(next) {
      role = next;
      // Without Spring's keys, all documents count under any profile.
      if (current?.isSpring || role.followsSpring || role.isOfProfile) current = undefined;
    },
  };
}
