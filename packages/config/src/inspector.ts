import { ActiveConsole, type App, type Inspector } from '@tenon/core';
import type { LayeredConfig } from './config.js';
import type { Edits } from './edits.js';
import { badArgument } from './errors.js';

export function configInspector(app: App, loaded: LayeredConfig): Inspector {
  return {
    name: 'config',
    inspect: () => ({ profiles: loaded.profiles, sources: loaded.sources, keys: loaded.disclosure.listing() }),
    actions: app.get(ActiveConsole) && actionsOn(loaded.openEdits()),
  };
}

function actionsOn(edits: Edits): Inspector['actions'] {
  return {
    set({ key, value }) {
      if (typeof value !== 'string') throw badArgument('"value" must be text.');
      edits.set(requireKey(key), value);
    },
    unset: ({ key }) => edits.unset(requireKey(key)),
  };
}

function requireKey(key: unknown): string {
  if (typeof key === 'string' && key.trim() !== '') return key;
  throw badArgument('"key" must be the name of a key.');
}
