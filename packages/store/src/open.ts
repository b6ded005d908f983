import { badOption } from './checks.js';
import { holdsStore, lockDirectory, requireEmpty } from './directory.js';
import { FORMAT, StoreFile } from './file.js';
import { load } from './load.js';
import { Mirror } from './mirror.js';
import { checkedSettings, type Plan, pathOf, type StoreSettings } from './options.js';
import { ROOT_ID } from './records.js';
import type { Store } from './store.js';
import { Writer } from './writer.js';

export interface OpenStore {
  readonly store: Store;
  /** Figures as plain JSON, with none of the data. */
  describe(): object;
}

/** Whatever fails, all that was opened is released. */
export async function openStore(plan: Plan): Promise<OpenStore> {
  const { name } = plan.settings;
  const draft = { ...plan.settings };
  for (const customize of plan.customizers) await customize(draft);
  if (draft.name !== name) throw badOption('A customiser cannot change the name of a store.');
  const settings = checkedSettings(draft);

  const opened: (() => Promise<void>)[] = [];
  const release = async (): Promise<void> => {
    await opened.pop()?.().finally(release);
  };
  try {
    opened.push(await lockDirectory(settings.directory));
    const isNew = !(await holdsStore(settings.directory));
    const file = await (isNew ? StoreFile.create(settings.directory) : StoreFile.open(settings.directory));
    opened.push(() => file.close());
    const graph = isNew ? newGraph(plan) : await savedGraph(file, plan);

    const mirror = settings.backupDirectory ? new Mirror(settings.backupDirectory, file, plan.logger) : undefined;
    opened.push(async () => mirror?.release());
    // A new store is copied only once it exists, or a failed opening would leave the backup of nothing.
    await (isNew ? mirror?.claim() : mirror?.catchUp());

    const writer = new Writer({ ...plan, ...settings, ...graph, file, mirror });
    let exists = !isNew;
    const finish = async () => (exists ? mirror?.finish() : undefined);
    const store = storeOver(writer, file, name, graph.root, () => finish().finally(release));
    try {
      await writer.store(graph.unsaved, false);
      for (const initialize of plan.initializers) await initialize(store, { name, isNew });
      await writer.run(async () => {
        if (exists) return;
        await file.publish();
        exists = true;
        await mirror?.catchUp();
      });
    } catch (error) {
      await store.close().catch(() => {});
      throw error;
    }
    return { store, describe: () => describe(settings, writer, file, graph.identities.ids.size, mirror) };
  } catch (error) {
    await release().catch(() => {});
    throw error;
  }
}

function newGraph(plan: Plan) {
  const root = plan.root();
  if (typeof root !== 'object' || root === null || root instanceof Promise) {
    throw badOption('"root" must give an object, and not a promise. For one in braces, write () => ({ ... }).');
  }
  const identities = { ids: new Map([[root, ROOT_ID]]), nextId: ROOT_ID + 1 };
  return { root, identities, unsaved: [root], bytes: 0, liveBytes: 0 };
}

async function savedGraph(file: StoreFile, plan: Plan) {
  const rows = new Map<number, string>();
  const textLength = () => [...rows.values()].reduce((sum, data) => sum + data.length, 0);
  let lastId = ROOT_ID;
  await file.read(({ id, data }) => {
    rows.set(id, data);
    lastId = Math.max(lastId, id);
  });
  const [bytes, allText] = [await file.bytes(), textLength()];
  const { root, ids, extended } = load(rows, plan.classes, file.path);
  const liveBytes = bytes * (1 - textLength() / allText);
  return { root, identities: { ids, nextId: lastId + 1 }, unsaved: extended, bytes, liveBytes };
}

function storeOver(writer: Writer, file: StoreFile, name: string, root: object, finish: () => Promise<void>): Store {
  let closed: Promise<void> | undefined;
  const close = () => {
    closed ??= writer.close(finish);
    return closed;
  };
  return Object.freeze({
    name,
    root,
    store: (...objects: object[]) => writer.store(objects, false),
    storeEager: (...objects: object[]) => writer.store(objects, true),
    compact: () => writer.compact(),
    async backup(directory: string) {
      const target = pathOf(directory, 'The directory of a backup');
      await writer.run(() => backUp(file, target));
    },
    close,
    [Symbol.asyncDispose]: close,
  });
}

async function backUp(file: StoreFile, directory: string): Promise<void> {
  await requireEmpty(directory);
  const unlock = await lockDirectory(directory);
  try {
    // Another backup may have come and gone before the lock was taken.
    await requireEmpty(directory);
    await file.copyTo(directory);
  } finally {
    await unlock();
  }
}

function describe(settings: StoreSettings, writer: Writer, file: StoreFile, objects: number, mirror?: Mirror) {
  return {
    state: writer.isClosed ? 'closed' : 'open',
    directory: settings.directory,
    format: FORMAT,
    objects,
    bytes: writer.bytes,
    commits: file.version.commits,
    waitingCalls: writer.waitingCalls,
    backup: mirror ? { directory: mirror.directory, isCurrent: mirror.isCurrent } : null,
  };
}
