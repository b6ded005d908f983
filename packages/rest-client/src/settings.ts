import { parse } from '@tenon/core';
import { bytesOf, millisecondsOf } from '@tenon/core/support';
import type { Build } from './build.js';
import { badOption } from './errors.js';
import { QUERY_STYLES, type QueryStyle } from './options.js';

export interface ClientSettings {
  readonly connectTimeout: number;
  readonly readTimeout: number;
  readonly maxResponseSize: number;
  readonly queryParamStyle: QueryStyle;
  readonly followRedirects: boolean;
  readonly disableDefaultMapper: boolean;
  /** The proxy's origin. */
  readonly proxy: string | undefined;
  /** The inbound headers to copy, in lower case, for a contract that opts in. */
  readonly propagated: readonly string[];
}

const DISABLE_MAPPER_KEY = 'microprofile.rest.client.disable.default.mapper';
const PROPAGATE_KEY = 'org.eclipse.microprofile.rest.client.propagateHeaders';

/** Configuration beats code, which beats the defaults. */
export function settingsOf({ name, options, config, problems }: Build): ClientSettings {
  type Check<T> = (value: unknown) => T;
  const option = <T>(property: keyof typeof options, check: Check<T>): T | undefined =>
    options[property] === undefined
      ? undefined
      : problems.attempt(`${name}, option "${property}"`, () => check(options[property]));
  const pick = <T>(property: keyof typeof options, check: Check<T>, fromText: (text: string) => unknown) =>
    config.read(property, (text) => check(fromText(text.trim()))) ?? option(property, check);

  return {
    connectTimeout: pick('connectTimeout', checkTimeout, String) ?? 10_000,
    readTimeout: pick('readTimeout', checkTimeout, String) ?? 30_000,
    maxResponseSize: pick('maxResponseSize', checkSize, String) ?? 16 * 2 ** 20,
    queryParamStyle: pick('queryParamStyle', checkStyle, String) ?? 'MULTI_PAIRS',
    followRedirects: pick('followRedirects', checkFlag, (text) => text.toLowerCase() === 'true') ?? false,
    disableDefaultMapper:
      config.readKey(DISABLE_MAPPER_KEY, parse.boolean) ?? option('disableDefaultMapper', checkFlag) ?? false,
    proxy: pick('proxyAddress', checkProxy, String),
    propagated: config.readKey(PROPAGATE_KEY, (text) => parse.list(text.toLowerCase())) ?? [],
  };
}

function checkTimeout(given: unknown): number {
  const value = millisecondsOf(given);
  if (Number.isFinite(value) && value >= 0) return Math.ceil(value);
  throw badOption("It must be milliseconds, a duration such as '2s', or 0 for no limit.");
}

function checkSize(given: unknown): number {
  const value = bytesOf(given);
  if (Number.isSafeInteger(value) && value > 0) return value;
  throw badOption("It must be a whole number of bytes above 0, or a size such as '2MiB'.");
}

function checkStyle(value: unknown): QueryStyle {
  const style = QUERY_STYLES.find((known) => known === value);
  if (style) return style;
  throw badOption(`It must be one of ${QUERY_STYLES.join(', ')}.`);
}

function checkFlag(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw badOption('It must be true or false.');
}

function checkProxy(value: unknown): string {
  const url = URL.parse(`http://${value}`);
  const port = Number(/^(?:\[.+\]|[^\s:/\\@?#]+):(\d+)$/.exec(String(value))?.[1]);
  if (port >= 1 && url) return url.origin;
  throw badOption('It must be host:port, with a port from 1 to 65535.');
}
