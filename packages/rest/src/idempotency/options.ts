import { type Endpoint, parse, TenonError } from '@tenon/core';
import { requireKnownOptions, settingsTable } from '@tenon/core/support';
import type { FilterRequest } from '../filters.js';
import { refuse } from '../settings/values.js';
import type { Awaitable } from '../steps.js';

/**
 * How endpoints with `idempotent` keep their answers. A time or a size may also be text, such as `7d` or `1MiB`.
 *
 * @example
 * rest({ resources, idempotency: { ttl: '48h', caller: ({ headers }) => headers['x-api-key'] } });
 */
export interface IdempotencyOptions {
  /** For how long a key gets its first answer. The default is 24 hours. */
  readonly ttl?: number | string;
  /** How long a repeat waits for the first call to end, before it gets 409. The default is 2 seconds. */
  readonly wait?: number | string;
  /** A larger answer fails its call, and rolls it back. The default is 256 KiB. */
  readonly maxAnswerSize?: number | string;
  /** The URL of your page about keys. The answers 400, 409 and 422 link to it. */
  readonly documentation?: string;
  /**
   * Says to whom a request's key belongs, such as an API key or a tenant. It runs after the access rules and the request
   * filters. By default, and where it gives `undefined`, that is the issuer and subject of the verified caller.
   */
  readonly caller?: CallerFunction;
}

export type CallerFunction = (request: FilterRequest) => Awaitable<string | readonly string[] | number | undefined>;

export const badIdempotency = (message: string): TenonError => new TenonError('TENON_REST_BAD_IDEMPOTENCY', message);

const LONGEST_TTL_MS = 3650 * 86_400_000;

function parseTtl(text: string): number {
  const ttl = parse.duration(text);
  // A bare 60 is more likely meant as seconds than as milliseconds.
  return ttl >= 1000 && ttl <= LONGEST_TTL_MS ? ttl : refuse('from a second to ten years, such as 24h');
}

function parseLink(text: string): string {
  return /^https?:/i.test(text) && URL.canParse(text) ? new URL(text).href : refuse('an http or https URL');
}

export const IDEMPOTENCY = settingsTable('server.idempotency.', {
  ttl: {
    type: parseTtl,
    default: '24h',
    about: 'How long the response to a request with an `Idempotency-Key` is kept and replayed.',
  },
  wait: {
    type: parse.duration,
    default: '2s',
    about:
      'How long a repeated request waits for the first one to finish, before it gets 409. With 0 it does not wait.',
  },
  maxAnswerSize: {
    type: parse.size,
    default: '256KiB',
    about:
      'The largest response, headers included, that is stored for an `Idempotency-Key`. A larger one gives 500 and rolls the transaction back.',
  },
  documentation: {
    type: parseLink,
    about:
      'The URL of your own page about idempotency keys. The 400, 409 and 422 responses that refuse a key link to it.',
  },
});

export type IdempotencySettings = ReturnType<typeof IDEMPOTENCY.read> & { readonly caller: CallerFunction | undefined };

export function checkOptions(given: IdempotencyOptions | undefined): void {
  if (given === undefined) return;
  if (typeof given !== 'object' || given === null)
    throw badIdempotency('"idempotency" must be an object with options.');
  requireKnownOptions(given, [...IDEMPOTENCY.options, 'caller'], badIdempotency);
  if (given.caller !== undefined && typeof given.caller !== 'function') {
    throw badIdempotency('"idempotency.caller" must be a function of the request.');
  }
}

/** The endpoint's options on top of those of its contract, and those on top of the server's settings. */
export function settingsOf({ server, contract }: Endpoint, wider: IdempotencySettings): IdempotencySettings {
  const settings = { ...wider };
  for (const options of [contract.server?.idempotency, server?.idempotency]) {
    checkOptions(options);
    for (const name of IDEMPOTENCY.options) {
      if (options?.[name] !== undefined) Object.assign(settings, { [name]: IDEMPOTENCY.get(name, { options }) });
    }
    settings.caller = options?.caller ?? settings.caller;
  }
  return settings;
}
