import { type ConfigSource, type Layer, layerOf } from '../source.js';

export const withUnderscores = (key: string): string => key.replace(/\W/gu, '_');

/** The usual name of the variable that sets a key. */
export const variableOf = (key: string): string => withUnderscores(key).toUpperCase();

/** The names under which a variable may set a key, in the order in which they are tried. */
export const namesOf = (key: string): string[] => [key, withUnderscores(key), variableOf(key)];

/** The key that a variable most likely stands for, if it can stand for one. Both are equally long. */
export function keyOf(variable: string): string | undefined {
  if (!/^\w+$/.test(variable)) return undefined;
  // In lower case, a name of mixed case would no longer be found.
  const key = (/[a-z]/.test(variable) ? variable : variable.toLowerCase())
    .replace(/^_/, '%')
    .replace(/_(\d+)_(?=_|$)/g, '[$1]')
    .replace(/__([^_[][^[]*?)_(?=[_[]|$)/g, '."$1"')
    .replaceAll('_', '.');
  return /\.\.|\.$|^%(\.|[^.]*$)/.test(key) ? undefined : key;
}

/** A layer that answers for `pool.size` with what the source has under `POOL_SIZE`. */
export function variablesLayer(source: ConfigSource): Layer {
  const get = (key: string): string | undefined =>
    source.get(key) ?? source.get(withUnderscores(key)) ?? source.get(variableOf(key));
  return { ...layerOf({ ...source, get }), hasVariables: true };
}

export function environmentLayer(source: ConfigSource): Layer {
  return { ...variablesLayer(source), isEnvironment: true };
}
