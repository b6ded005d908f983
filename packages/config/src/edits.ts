import { badArgument } from './errors.js';
import { isSecret } from './explain.js';
import type { Resolver } from './resolver.js';
import type { Layer } from './source.js';
import { variableOf } from './sources/environment.js';

const MAX_EDITS = 200;
const MAX_LENGTH = 8192;

/** By variable name: a key that only the environment sets is listed in a guessed spelling, not in the one that is read. */
type Edited = ReadonlyMap<string, { readonly key: string; readonly value: string }>;

/** The values that a console lays over all sources. */
export class Edits {
  readonly #resolver: Resolver;
  readonly #sources: readonly Layer[];
  readonly #notify: () => void;
  #edited: Edited = new Map();

  constructor(resolver: Resolver, notify: () => void) {
    this.#resolver = resolver;
    this.#sources = resolver.layers;
    this.#notify = notify;
  }

  set(key: string, value: string): void {
    if (key.length + value.length > MAX_LENGTH) throw badArgument(`An edit may have ${MAX_LENGTH} characters at most.`);
    if (key.startsWith('%')) throw badArgument('An edit holds under every profile. Leave the profile out of the key.');
    if (value.includes('${')) throw badArgument('An edited value cannot hold "${", since that could read a secret.');
    const edited = new Map(this.#edited).set(variableOf(key), { key, value });
    if (edited.size > MAX_EDITS) throw badArgument(`${MAX_EDITS} keys are edited already. Revert one.`);
    this.#apply(edited);
  }

  unset(key: string): void {
    const edited = new Map(this.#edited);
    if (edited.delete(variableOf(key))) this.#apply(edited);
  }

  #apply(edited: Edited): void {
    const layers = edited.size > 0 ? [layerOfEdits(edited), ...this.#sources] : this.#sources;
    this.#requireSecretsKept(this.#resolver.over(layers), edited);
    this.#edited = edited;
    this.#resolver.restack(layers);
    this.#notify();
  }

  /** Plain text can still steer an expression: as the name in `${${name}}`, or by breaking the URL around a password. */
  #requireSecretsKept(trial: Resolver, edited: Edited): void {
    const unedited = this.#resolver.over(this.#sources);
    for (const key of trial.index.startingWith('').keys()) {
      const [before, after] = [unedited.resolve(key), trial.resolve(key)];
      if (edited.has(variableOf(key)) || before.value === after.value) continue;
      if (isSecret(unedited, key, before) || isSecret(trial, key, after) || after.usesEnvironment) {
        throw badArgument(
          `This would change "${key}", which draws on a secret or the environment. Edit that key itself.`,
        );
      }
    }
  }
}

function layerOfEdits(edited: Edited): Layer {
  const source = {
    name: 'console',
    get: (key: string) => edited.get(variableOf(key))?.value,
    keys: () => Array.from(edited.values(), ({ key }) => key),
  };
  return { source, ordinal: 2 ** 31 - 1 };
}
