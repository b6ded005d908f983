import { parse } from '@tenon/core';
import { messageOf } from '@tenon/core/support';
import { elementsOf } from '../children.js';
import { unreadable } from '../errors.js';
import { unresolvedReason } from '../explain.js';
import type { Entry, Resolver } from '../resolver.js';
import type { Layer } from '../source.js';
import { cloudPlatform } from '../spring/condition.js';
import { IMPORT } from '../spring/imports.js';
import type { FileLayers } from './file-layers.js';
import { chooseProfiles, type Profiles } from './profiles.js';
import { Warnings } from './warnings.js';

const INCLUDE = 'spring.profiles.include';

export interface Stack {
  readonly layers: readonly Layer[];
  readonly files: FileLayers;
  /** The option `profile`. */
  readonly stated: string | undefined;
  over(layers: readonly Layer[], profiles: readonly string[]): Resolver;
  /** Reads one of the keys whose mistakes fail the load. */
  setting(resolver: Resolver, key: string): string | undefined;
}

export interface Settled {
  /** With the files of the profiles, and the imports. */
  readonly layers: readonly Layer[];
  readonly profiles: Profiles;
  readonly warnings: Warnings;
}

/** Chooses the profiles from what holds under none, and then adds what they bring. */
export async function settle({ layers, files, stated, over, setting }: Stack): Promise<Settled> {
  const statedPlatform = over(layers, []).resolve('spring.main.cloud-platform').value;
  const environment = layers.find(({ isEnvironment, file }) => isEnvironment && !file)?.source;
  const platform = (): string | undefined => cloudPlatform(statedPlatform, (name) => environment?.get(name));
  const stackUnder = async (profiles: Profiles | undefined, warnings: Warnings): Promise<Layer[]> => {
    let resolver: Resolver | undefined;
    const expand = (raw: string): string => {
      resolver ??= over(layers, profiles?.active ?? []);
      return textOf(resolver, IMPORT, { raw, pairsBraces: true, layer: resolver.layers[0] as Layer, rank: 0 });
    };
    return [...layers, ...(await files.overlays({ profiles, platform, warnings, expand }))];
  };

  const included = new Set<string>();
  for (;;) {
    const warnings = new Warnings();
    const plain = over(await stackUnder(undefined, new Warnings()), []);
    const names = (key: string): string[] => winnersOf(plain, key).flatMap((found) => namesIn(plain, found, warnings));
    const include = (resolver: Resolver): void => {
      const entries = [...resolver.entriesOf(INCLUDE)].map((entry): Found => [INCLUDE, entry]);
      for (const found of [...entries, ...winnersOf(resolver, INCLUDE)]) {
        for (const name of namesIn(resolver, found, warnings)) included.add(name);
      }
    };
    include(plain);
    const known = included.size;
    const profiles = chooseProfiles(stated, { get: (key) => setting(plain, key), names, included: [...included] });
    const all = await stackUnder(profiles, warnings);
    // Before Spring Boot 2.4, a profile's own document or file could include further profiles.
    include(over(all, profiles.active));
    if (included.size === known) return { layers: all, profiles, warnings };
  }
}

type Found = readonly [key: string, entry: Entry];

/** The entries that make up a list, in either of its forms. */
function winnersOf(resolver: Resolver, key: string): Found[] {
  const keys = resolver.entryOf(`${key}[0]`) ? elementsOf(resolver, key, false).map((element) => element.key) : [];
  return (keys.length > 0 ? keys : [key]).flatMap((one) => {
    const entry = resolver.entryOf(one);
    return entry ? [[one, entry] as const] : [];
  });
}

function namesIn(resolver: Resolver, [key, entry]: Found, warnings: Warnings): string[] {
  try {
    const text = textOf(resolver, key, entry);
    if (/["'#]/.test(text)) throw unreadable('Its quotes or its comment would be part of the name. Remove them.');
    return parse.list(text);
  } catch (error) {
    warnings.add(entry.layer.source.name, `A key that chooses profiles has no effect. ${messageOf(error)}`, key);
    return [];
  }
}

function textOf(resolver: Resolver, key: string, entry: Entry): string {
  const { value = '', unresolved, error } = resolver.evaluate(key, entry);
  if (error || unresolved !== undefined) throw unreadable(error?.reason ?? unresolvedReason(unresolved ?? ''));
  return value;
}
