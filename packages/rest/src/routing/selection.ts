import type { IncomingHttpHeaders } from 'node:http';
import { HttpError } from '../http-error.js';
import type { Route } from './route.js';
import type { Match, Router } from './router.js';
import type { Variants } from './variants.js';

/** What matching has found for a request. */
export interface Selection {
  /** The template that fits the path, which a 405 has too. */
  readonly match: Match | undefined;
  readonly target: Route | undefined;
  /** Why no endpoint takes the request. It is thrown later, inside the server filters. */
  readonly refusal: { readonly error: unknown } | undefined;
  /** `type/subtype` of the request's body. */
  readonly bodyType: string | undefined;
  /** The produced type that `Accept` chose. */
  readonly responseType: string | undefined;
  readonly variesByAccept: boolean;
}

export const NO_SELECTION: Selection = {
  match: undefined,
  target: undefined,
  refusal: undefined,
  bodyType: undefined,
  responseType: undefined,
  variesByAccept: false,
};

/** The endpoints that a template has for a method. */
export function variantsFor({ entry: { methods } }: Match, method: string): Variants | undefined {
  return methods.get(method) ?? (method === 'HEAD' ? methods.get('GET') : undefined);
}

/** Finds the template and the endpoint for a request, or why there is none. */
export function select(router: Router, method: string, path: string, headers: IncomingHttpHeaders): Selection {
  const match = router.match(path);
  if (!match) return NO_SELECTION;
  const variants = variantsFor(match, method);
  if (!variants) {
    const error = method !== 'OPTIONS' && new HttpError(405, undefined, { headers: { allow: match.entry.allow } });
    return { ...NO_SELECTION, match, refusal: error ? { error } : undefined };
  }
  const choice = variants.choose(headers);
  const variesByAccept = variants.variesByAccept;
  if (choice instanceof HttpError) return { ...NO_SELECTION, match, refusal: { error: choice }, variesByAccept };
  const { offer, bodyType } = choice;
  return { match, target: offer.route, refusal: undefined, bodyType, responseType: offer.header, variesByAccept };
}
