import {
  type App,
  type Class,
  Components,
  detached,
  Inspectors,
  type Module,
  Problems,
  Settings,
  TenonError,
  token,
} from '@tenon/core';
import { loggerOf, nameOf, requireKnownOptions } from '@tenon/core/support';
import { badOption, isListOf } from './checks.js';
import { definitionOf, isStorage, requireRoot, type StoreDefinition } from './declaration.js';
import { type OpenStore, openStore } from './open.js';
import { type Plan, planOf, type StoreCustomizer, type StoreInitializer } from './options.js';
import { isDefault, KeyReader } from './settings.js';
import { type Slot, Slots, wiringError } from './tokens.js';

/** What `store()` takes. The directories of the stores come from config keys. */
export interface StoreModuleOptions {
  /** The stores of the app: classes marked `@Storage`, or definitions such as `{ root: () => new Library() }`. */
  stores: readonly (Class | StoreDefinition)[];
  /** Each runs for every store, and is told its name. */
  customizers?: readonly StoreCustomizer[];
  /** Each runs for every store, and is told its name. Annotate the store to type its root. */
  initializers?: readonly { initialize(...args: Parameters<StoreInitializer>): unknown }['initialize'][];
}

/**
 * Opens an app's stores before its services are made, and closes them after those have stopped.
 *
 * @example
 * createApp({ modules: [config(), store({ stores: [Library] })] });
 */
export function store(options: StoreModuleOptions): Module {
  const { stores, customizers = [], initializers = [] } = options ?? {};
  if (!Array.isArray(stores)) throw badOption('"stores" must be an array: write store({ stores: [Library] }).');
  if (![customizers, initializers].every((list) => isListOf(list, 'function'))) {
    throw badOption('"customizers" and "initializers" must be arrays of functions.');
  }
  requireKnownOptions(options, ['stores', 'customizers', 'initializers'], badOption);
  return {
    name: 'store',
    declare({ app, provide, add, onStart, onStop }) {
      const problems = new Problems();
      // Another module may check a store's token before this one has planned.
      const Planned = token('PlannedStores', {
        create: () => planSlots(app, { stores, customizers, initializers }, problems),
      });
      provide(Slots, () => ({ slots: app.get(Planned), isComplete: app.get(Planned).length === stores.length }));
      add(Inspectors, () => [
        { name: 'store', inspect: () => ({ stores: app.get(Planned).map((slot) => slot.describe()) }) },
      ]);

      onStart('plan', () => {
        checkClashes(app.get(Planned), problems);
        for (const type of app.all(Components).filter(isStorage)) {
          const fix = `Take it out of "beans", list it in store(), and inject rootOf(${nameOf(type)}).`;
          problems.addError(nameOf(type), wiringError(`As a bean it would be empty, and never saved. ${fix}`));
        }
        problems.throwIfAny();
      });
      onStart('connections', async () => {
        for (const slot of app.get(Planned)) {
          onStop(slot.close);
          if (!slot.isLazy) await slot.open().catch((error) => problems.addError(`store "${slot.name}"`, error));
        }
        problems.throwIfAny();
      });
    },
  };
}

type PlannedSlot = ReturnType<typeof createSlot>;

function planSlots(app: App, options: Required<StoreModuleOptions>, problems: Problems): PlannedSlot[] {
  const logger = loggerOf(app, 'store');
  const reader = new KeyReader(app.get(Settings), logger, problems);
  const definitions: StoreDefinition[] = [];
  const slots = options.stores.flatMap((entry, index) => {
    const type = typeof entry === 'function' ? entry : undefined;
    const where = type ? nameOf(type) : `stores[${index}]`;
    const slot = problems.attempt(where, () => {
      const definition = definitionOf(entry);
      definitions.push(definition);
      const { isLazy, ...settings } = reader.read(definition);
      const { root, classes } = definition;
      const initializers = [...(type ? [requireRoot(type)] : []), ...options.initializers];
      const plan = planOf({ ...settings, root, classes, customizers: options.customizers, initializers, logger });
      const keys = [...(type ? [type] : []), isDefault(definition) ? undefined : (definition.name ?? settings.name)];
      return createSlot(plan, where, keys, isLazy);
    });
    return slot ?? [];
  });
  reader.checkOthers(definitions);
  return slots;
}

function checkClashes(slots: readonly PlannedSlot[], problems: Problems): void {
  const owners = new Map<string, PlannedSlot>();
  for (const slot of slots) {
    const { name, directory, backupDirectory } = slot.settings;
    const directories = [directory, ...(backupDirectory ? [backupDirectory] : [])];
    const claims = [`the store "${name}"`, ...directories.map((path) => `the directory ${path}`)];
    const claim = claims.find((taken) => owners.has(taken));
    if (claim) {
      const message = `It and ${owners.get(claim)?.where} both claim ${claim}. Give each its own name and directories.`;
      problems.addError(slot.where, wiringError(message));
    }
    for (const own of claims) owners.set(own, slot);
  }
}

function createSlot(plan: Plan, where: string, keys: Slot['keys'], isLazy: boolean) {
  const { settings } = plan;
  const { name } = settings;
  let opening: Promise<OpenStore> | undefined;
  let opened: OpenStore | undefined;
  let isStopped = false;
  return {
    name,
    keys,
    isLazy,
    settings,
    where,
    current: () => opened?.store,
    async open() {
      if (isStopped) throw new TenonError('TENON_STORE_CLOSED', `The store "${name}" is closed: its app has stopped.`);
      // The opening is shared, so it must not take the deadline or the caller of whoever came first.
      opening ??= detached(() => openStore(plan)).catch((error) => {
        opening = undefined;
        throw error;
      });
      opened = await opening;
      return opened.store;
    },
    async close() {
      isStopped = true;
      await (await opening?.catch(() => undefined))?.store.close();
    },
    describe: () => ({ name, isLazy, ...(opened?.describe() ?? { state: 'unopened', directory: settings.directory }) }),
  };
}
