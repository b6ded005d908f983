import type { IncomingHttpHeaders } from 'node:http';
import type { Endpoint } from '@tenon/core';
import { format, parse } from 'content-type';
import { badEndpoint } from '../endpoint-options.js';
import { HttpError } from '../http-error.js';
import { parseAccept, weightOf, wishFor } from '../media/accept.js';
import { ANY_TYPE, essenceOf, fitOf, JSON_TYPE, MULTIPART_TYPE, rangeOf } from '../media/media-types.js';
import type { Route } from './route.js';

export interface Produced {
  readonly range: string;
  /** The `Content-Type`. A wildcard has none: the handler sets it, or the result decides. */
  readonly header: string | undefined;
  readonly qs: number;
}

function requireRange(member: string, type: string): string {
  const range = typeof type === 'string' ? rangeOf(type) : undefined;
  if (range) return range;
  throw badEndpoint(`"${member}" has "${type}", which is not a media type such as text/csv or text/*.`);
}

export function consumedBy({ consumes, body, server }: Endpoint): string[] {
  if (consumes?.length) return consumes.map((type) => requireRange('consumes', type));
  if (server?.bodyAs === 'parts') return [MULTIPART_TYPE];
  return [body ? JSON_TYPE : ANY_TYPE];
}

export function producedBy({ produces, response }: Endpoint): Produced[] {
  return (produces?.length ? produces : [response ? JSON_TYPE : ANY_TYPE]).map((type) => {
    const range = requireRange('produces', type);
    const { qs: weight, ...parameters } = parse(type).parameters;
    const qs = weightOf(weight);
    if (qs === undefined) throw badEndpoint(`The qs of "${type}" must be a number from 0 to 1.`);
    return { range, header: range.endsWith('*') ? undefined : format({ type: range, parameters }), qs };
  });
}

interface Offer extends Produced {
  readonly route: Route;
}

interface Choice {
  readonly bodyType: string | undefined;
  readonly accept: string | undefined;
  readonly offer: Offer;
}

function signatureOf({ consumed, produced }: Route): string {
  return [consumed, produced.map(({ range }) => range)].map((types) => [...new Set(types)].sort()).join(' ');
}

/** The endpoints that share a template and a method, and differ in their media types. */
export class Variants {
  readonly #offers: Offer[] = [];
  variesByAccept = false;
  /** Clients repeat themselves, so the latest choice is nearly always the next one too. */
  #latest: Choice | undefined;

  /** @returns the route that has the same media types already, if there is one. */
  add(route: Route): Route | undefined {
    const rival = this.#offers.find((offer) => signatureOf(offer.route) === signatureOf(route))?.route;
    if (!rival) this.#offers.push(...route.produced.map((produced) => ({ ...produced, route })));
    this.variesByAccept = new Set(this.#offers.map(({ range }) => range)).size > 1;
    return rival;
  }

  /** The endpoint and the response type for a request, or why it cannot have them. */
  choose({ 'content-type': contentType, accept }: IncomingHttpHeaders): Choice | HttpError {
    const bodyType = contentType === undefined ? undefined : essenceOf(contentType);
    if (contentType !== undefined && !bodyType) return new HttpError(400, 'The Content-Type is not a media type.');
    const latest = this.#latest;
    if (latest && latest.bodyType === bodyType && latest.accept === accept) return latest;
    const offer = this.#negotiate(bodyType, accept);
    if (offer instanceof HttpError) return offer;
    this.#latest = { bodyType, accept, offer };
    return this.#latest;
  }

  #negotiate(bodyType: string | undefined, accept: string | undefined): Offer | HttpError {
    const ranges = parseAccept(accept);
    const consuming = this.#offers
      .map((offer) => ({
        offer,
        bodyFit: bodyType ? Math.max(...offer.route.consumed.map((range) => fitOf(range, bodyType))) : 1,
        ...wishFor(offer.range, ranges),
      }))
      .filter(({ bodyFit }) => bodyFit > 0);
    if (consuming.length === 0) return unsupportedType(this.#offers.flatMap(({ route }) => route.consumed));
    const [best] = consuming
      .filter(({ q }) => q > 0)
      .sort((a, b) => b.bodyFit - a.bodyFit || b.q - a.q || b.offer.qs - a.offer.qs || b.fit - a.fit);
    return best?.offer ?? notAcceptable(consuming.map(({ offer }) => offer.range));
  }
}

export function unsupportedType(supported: readonly string[]): HttpError {
  const types = [...new Set(supported)];
  const headers = { accept: types.join(', ') };
  return new HttpError(415, `Send the body with the Content-Type ${types.join(' or ')}.`, { headers });
}

export function notAcceptable(available: readonly string[]): HttpError {
  return new HttpError(406, `Accept must allow ${[...new Set(available)].join(' or ')}.`);
}
