import { Priorities } from '@tenon/core';
import { requireKnownHooks } from '@tenon/core/support';
import { badOption } from '../errors.js';
import { covers, MULTIPART_TYPE, mediaTypeOf } from '../media-type.js';
import { plainText, type ToText } from '../request/text.js';
import { type Decoded, decode } from '../response/decode.js';
import { readMultipart } from '../response/multipart.js';
import { filterRequest, filterResponse, type Getter, type Role, rejectIfMapped } from './filters.js';
import type { Hooks } from './hooks.js';
import type { ClientProvider, ReceivedResponse } from './provider.js';

const ROLES: readonly Role[] = ['onRequest', 'onResponse', 'toError', 'read', 'write', 'toText'];
const MEMBERS: readonly (keyof ClientProvider)[] = [...ROLES, 'handles', 'mediaTypes', 'name', 'priority'];

export interface Registration {
  readonly get: () => ClientProvider;
  /** What outranks the provider's own priority. */
  readonly priority: number | undefined;
}

export function checkProvider(provider: ClientProvider): void {
  const roles = ROLES.filter((role) => provider?.[role] !== undefined);
  if (roles.length === 0 || roles.some((role) => typeof provider[role] !== 'function')) {
    throw badOption(`A provider needs one or more of these methods: ${ROLES.join(', ')}.`);
  }
  requireKnownHooks(provider, MEMBERS, badOption);
  if ((provider.read || provider.write) && !(Array.isArray(provider.mediaTypes) && provider.mediaTypes.length > 0)) {
    throw badOption('A provider that reads or writes needs "mediaTypes", such as ["text/csv"].');
  }
  if (provider.priority !== undefined) checkPriority(provider.priority);
}

export function checkPriority(priority: number): number {
  if (Number.isFinite(priority)) return priority;
  throw badOption("A provider's priority must be a number.");
}

/** A client's providers by role, each list in the order in which it runs. */
export class ProviderSet implements Hooks {
  readonly filterRequest: Hooks['filterRequest'];
  readonly receive: Hooks['receive'];
  readonly toText: ToText;
  readonly #readers: readonly Getter<'read'>[];
  readonly #writers: readonly Getter<'write'>[];

  constructor(registrations: readonly Registration[]) {
    for (const { get } of registrations) checkProvider(get());
    const rankOf = ({ get, priority }: Registration): number => priority ?? get().priority ?? Priorities.user;
    const having = <R extends Role>(role: R, direction = 1): Getter<R>[] =>
      registrations
        .filter(({ get }) => get()[role])
        .sort((a, b) => direction * (rankOf(a) - rankOf(b)))
        .map(({ get }) => get as Getter<R>);

    const [before, after, mappers] = [having('onRequest'), having('onResponse', -1), having('toError')];
    if (before.length > 0) this.filterRequest = (request) => filterRequest(before, request);
    this.receive =
      after.length + mappers.length === 0
        ? (response) => this.#decode(response)
        : async (response, request) => {
            await filterResponse(after, response, request);
            const decoded = await this.#decode(response);
            await rejectIfMapped(mappers, decoded.response, request);
            return decoded;
          };
    this.#readers = having('read');
    this.#writers = having('write');
    const converters = having('toText');
    this.toText = converters.length === 0 ? plainText : (value, what) => convert(converters, value, what);
  }

  writerFor(essence: string): ReturnType<Getter<'write'>> | undefined {
    return this.#writers.find((get) => isFor(get(), essence))?.();
  }

  #decode(response: ReceivedResponse): Decoded | Promise<Decoded> {
    return decode(response, (essence, as) => {
      const custom = this.#readers.find((get) => isFor(get(), essence))?.();
      const reader = custom ?? (essence === MULTIPART_TYPE && { read: readMultipart });
      if (!reader) return undefined;
      const { bytes, headers } = response;
      const read = async (): Promise<unknown> => reader.read(bytes, mediaTypeOf(headers));
      return read().then(as, (error) => as(bytes, `The body cannot be read as ${essence}: ${error?.message}`));
    });
  }
}

function isFor({ mediaTypes = [] }: ClientProvider, essence: string): boolean {
  return mediaTypes.some((range) => covers(range, essence));
}

function convert(converters: readonly Getter<'toText'>[], value: unknown, what: string): string {
  for (const get of converters) {
    const text = get().toText(value);
    if (text !== undefined) return plainText(text, what);
  }
  return plainText(value, what);
}
