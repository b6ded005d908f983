import { type App, type Contract, Problems, Settings } from '@tenon/core';
import type { SettingsSource } from '@tenon/core/support';
import { Registry, type RestClientsOptions } from './module.js';
import type { GivenOptions } from './node-options.js';

/** All that a client over undici is made from. Only a registered client has an app, and so configuration. */
export interface Build {
  readonly name: string;
  readonly contract: Contract;
  readonly options: GivenOptions;
  readonly app: App | undefined;
  /** The keys of this contract. Without an app there are none. */
  readonly config: SettingsSource;
  readonly registry: RestClientsOptions;
  readonly problems: Problems;
}

export function startBuild(contract: Contract, options: GivenOptions, app?: App): Build {
  const problems = new Problems();
  const owners = new Set([contract.name, contract.client?.configKey ?? contract.name]);
  const config = { settings: app?.get(Settings), prefixes: [...owners].map((owner) => `${owner}/mp-rest/`), problems };
  return { name: contract.name, contract, options, app, config, registry: app?.get(Registry) ?? {}, problems };
}

/** How a problem names an option. */
export const optionOf = ({ name }: Build, option: string): string => `${name}, option "${option}"`;
