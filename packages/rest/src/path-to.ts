import { type Class, type Contract, type PathVariables, TenonError } from '@tenon/core';
import { endpointOf } from '@tenon/core/support';
import type { TemplateOf } from './handler-types.js';
import { contractOfClass } from './resource-class.js';

type PathValue = string | number | bigint | boolean;
type Values = Readonly<Record<string, unknown>>;

/**
 * The path of an endpoint below the application's root, with its variables filled in and percent-encoded. It begins
 * with a slash, and lacks the server's base path. `created` and `redirect` take it as it is; for a whole URL, use `urlTo`.
 *
 * @throws {TenonError} `TENON_REST_BAD_PATH_VALUE` if a value is missing, or could not come back as that variable.
 * @example
 * return created(pathTo(Books, 'find', { id: book.id }), book);
 */
export function pathTo<C extends Contract, Name extends keyof C['endpoints'] & string>(
  contract: C,
  endpoint: Name,
  params?: Readonly<Record<PathVariables<TemplateOf<C, Name>>, PathValue>>,
): string;
export function pathTo<T>(
  resource: Class<T>,
  method: keyof T & string,
  params?: Readonly<Record<string, PathValue>>,
): string;
export function pathTo(source: Contract | Class, name: string, params?: Values): string {
  return fill(source, name, params);
}

/**
 * The absolute URL of an endpoint: `baseUrl` and the endpoint's path, joined by one slash. The path of `baseUrl` is
 * kept, whether or not it ends in a slash. A handler's `baseUrl` has the server's base path and mount prefix already.
 *
 * @throws {TenonError} `TENON_REST_BAD_PATH_VALUE` as `pathTo` does, and if `baseUrl` is not an absolute URL.
 * @example
 * find: ({ params, baseUrl }) => ({ id: params.id, self: urlTo(baseUrl, Books, 'find', params) })
 */
export function urlTo<C extends Contract, Name extends keyof C['endpoints'] & string>(
  baseUrl: string | URL,
  contract: C,
  endpoint: Name,
  params?: Readonly<Record<PathVariables<TemplateOf<C, Name>>, PathValue>>,
): string;
export function urlTo<T>(
  baseUrl: string | URL,
  resource: Class<T>,
  method: keyof T & string,
  params?: Readonly<Record<string, PathValue>>,
): string;
export function urlTo(baseUrl: string | URL, source: Contract | Class, name: string, params?: Values): string {
  const url = URL.parse(String(baseUrl));
  if (!url?.host) {
    const message = `urlTo() takes an absolute URL first, such as a handler's baseUrl or "https://example.com/api".`;
    throw new TenonError('TENON_REST_BAD_PATH_VALUE', message);
  }
  url.pathname = url.pathname.replace(/\/$/, '') + fill(source, name, params);
  return url.href;
}

function fill(source: Contract | Class, name: string, params: Values = {}): string {
  const contract = typeof source === 'function' ? contractOfClass(source) : source;
  const texts = endpointOf(contract, name).parts.map((part) => {
    if (typeof part === 'string') return part;
    const text = String((Object.hasOwn(params, part.name) ? params[part.name] : undefined) ?? '');
    if (!/^\.{0,2}$/.test(text)) return encodeURIComponent(text);
    const message = `The path of ${contract.name}.${name} needs a value for {${part.name}} other than "", "." and "..".`;
    throw new TenonError('TENON_REST_BAD_PATH_VALUE', message);
  });
  return texts.join('');
}
