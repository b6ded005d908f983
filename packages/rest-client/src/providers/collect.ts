import { type Class, type Contract, Instantiator, parse } from '@tenon/core';
import { construct, nameOf } from '@tenon/core/support';
import type { Build } from '../build.js';
import { badOption } from '../errors.js';
import { registered } from '../module.js';
import { PROVIDERS } from '../settings.js';
import type { ClientProvider, ClientProviderEntry } from './provider.js';
import { checkPriority, checkProvider, ProviderSet, type Registration } from './provider-set.js';

type Source = ClientProvider | Class<ClientProvider>;
type Found = Map<Source, { name: string | undefined; priority: number | undefined }>;

/**
 * Gathers the providers of the contracts, the options, the app's hooks and the `providers` key, in that order.
 * @returns a getter, since the container's instances exist only once the app runs.
 */
export function collectProviders(contracts: readonly Contract[], build: Build): () => ProviderSet {
  const { app, config, options, problems, registry } = build;
  const where = `${build.name}, providers`;
  const user = `The client "${build.name}"`;
  const found: Found = new Map();
  const addAll = (entries: unknown): void => problems.attempt(where, () => add(found, entries ?? []));

  for (const contract of contracts) addAll(contract.client?.providers);
  addAll(options.providers);
  for (const hook of registry.hooks ?? []) addAll(problems.attempt(where, () => hook(contracts.at(-1) as Contract)));
  PROVIDERS.get('providers', config, (text) => {
    for (const name of parse.list(text)) add(found, registered(registry.providers, name, 'providers'));
  });
  for (const [name, entry] of Object.entries(registry.providers ?? {})) {
    const members: Found = new Map();
    problems.attempt(where, () => add(members, entry));
    for (const member of members.keys()) {
      const present = found.get(member);
      if (present && (members.size === 1 || !present.name)) present.name = name;
    }
  }

  function getterOf(source: Source): () => ClientProvider {
    if (typeof source === 'function' && app) return app.get(Instantiator).require(source, user);
    const provider = typeof source === 'function' ? construct(source, user) : source;
    checkProvider(provider);
    return () => provider;
  }

  const registrations = [...found].flatMap(([source, { name, priority }]): Registration[] => {
    const get = problems.attempt(where, () => getterOf(source));
    const configured = name ? PROVIDERS.get('priority', { ...config, names: { provider: name } }) : undefined;
    return get ? [{ get, priority: configured ?? priority }] : [];
  });
  let set: ProviderSet | undefined;
  return () => {
    set ??= new ProviderSet(registrations);
    return set;
  };
}

/** A provider keeps the place of its first mention, and the priority of the last one that gave any. */
function add(found: Found, entry: unknown, priority?: number): void {
  if (Array.isArray(entry)) {
    for (const member of entry) add(found, member, priority);
  } else if (typeof entry === 'object' && entry !== null && isRanked(entry)) {
    add(found, entry.provider, checkPriority(entry.priority));
  } else if (typeof entry === 'function' ? entry.prototype : typeof entry === 'object' && entry !== null) {
    const source = entry as Source;
    const name = typeof source === 'function' ? nameOf(source) : source.name;
    found.set(source, { name, priority: priority ?? found.get(source)?.priority });
  } else {
    throw badOption('A provider is an object such as { onRequest(request) {} }, a class, or a list of these.');
  }
}

function isRanked(entry: object): entry is { provider: ClientProviderEntry; priority: number } {
  return Object.keys(entry).sort().join() === 'priority,provider';
}
