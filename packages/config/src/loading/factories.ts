import type { Logger, Problems } from '@tenon/core';
import { badOption, underItsKey } from '../errors.js';
import type { Lookup } from '../lookup.js';
import type { ConfigSource } from '../source.js';
import { isSource, SOURCE_SHAPE, type SourceFactory, type Sources } from './options.js';

/** Runs the factories side by side. What one had made before it failed is given too, so that it gets closed. */
export async function runFactories(
  listed: readonly (ConfigSource | SourceFactory)[],
  lookup: Lookup,
  { problems, logger }: { problems: Problems; logger: Logger },
): Promise<ConfigSource[]> {
  const settings = { get: lookup.get.bind(lookup), getOptional: lookup.getOptional.bind(lookup) };

  async function collect(item: Sources, made: ConfigSource[]): Promise<void> {
    if (typeof item === 'function') return collect(await item(settings, logger), made);
    if (isSource(item)) return void made.push(item);
    if (typeof item !== 'object' || !(Symbol.iterator in Object(item))) {
      throw badOption(`A source factory must give a source, or a list of them. ${SOURCE_SHAPE}`);
    }
    for (const inner of item) await collect(inner, made);
  }

  const runs = listed.map(async (item, index) => {
    const made: ConfigSource[] = [];
    if (typeof item !== 'function') return made;
    await collect(item, made).catch((error: unknown) => problems.addError(`sources[${index}]`, underItsKey(error)));
    return made;
  });
  return (await Promise.all(runs)).flat();
}
