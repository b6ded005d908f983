import { type Class, type Contract, type PathVariables, TenonError } from '@tenon/core';
import { endpointOf } from '@tenon/core/support';
import type { TemplateOf } from './handler-types.js';
import { contractOfClass } from './resource-class.js';

type PathValue = string | number | bigint | boolean;

/**
 * The path of an endpoint below the application's root, with its variables filled in and percent-encoded.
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
export function pathTo(source: Contract | Class, name: string, params: Readonly<Record<string, unknown>> = {}): string {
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
