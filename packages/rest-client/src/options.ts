import { requireKnownOptions } from '@tenon/core/support';
import { badOption } from './errors.js';
import type { TextValues } from './types.js';

export const QUERY_STYLES = ['MULTI_PAIRS', 'COMMA_SEPARATED', 'ARRAY_PAIRS'] as const;
export type QueryStyle = (typeof QUERY_STYLES)[number];

/** The options that hold over either transport. */
export interface CommonOptions {
  /** Sent with every call, in addition to the call's own. */
  readonly headers?: TextValues;
  /** How a list is written: `k=a&k=b` (the default), `k=a,b` or `k[]=a&k[]=b`. */
  readonly queryParamStyle?: QueryStyle;
  /** With `true`, redirects are followed. The default is `false`. */
  readonly followRedirects?: boolean;
  /** With `true`, a status of 400 or more is no `HttpResponseError`. */
  readonly disableDefaultMapper?: boolean;
}

export interface ClientSettings {
  readonly readTimeout: number;
  readonly maxResponseSize: number;
  readonly queryParamStyle: QueryStyle;
  readonly followRedirects: boolean;
  readonly disableDefaultMapper: boolean;
}

export function checkMembers(options: object | undefined, known: readonly string[]): void {
  requireKnownOptions(options ?? {}, known, badOption);
}
