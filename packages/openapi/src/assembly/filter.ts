import { type JsonSchema, TenonError } from '@tenon/core';
import { isThenable, messageOf, requireKnownHooks } from '@tenon/core/support';
import type * as Model from '../model/types.js';
import { isNode, type Node, plainCopy, rewrite } from '../model/walk.js';

// biome-ignore lint/suspicious/noConfusingVoidType: a hook that only changes its element has no return statement.
type Hook<Element> = (element: Element, key: string) => Element | null | undefined | void;

/**
 * Has the last word on a document. A hook gets each element of its kind, after all that is inside it, with its key: a
 * path, a method, a status or a name. It may change the element, return another, or return `null` to remove it.
 */
export interface DocumentFilter {
  pathItem?: Hook<Model.PathItem>;
  operation?: Hook<Model.Operation>;
  parameter?: Hook<Model.Parameter>;
  header?: Hook<Model.Header>;
  requestBody?: Hook<Model.RequestBody>;
  response?: Hook<Model.Response>;
  schema?: Hook<JsonSchema>;
  securityScheme?: Hook<Model.SecurityScheme>;
  server?: Hook<Model.Server>;
  tag?: Hook<Model.Tag>;
  link?: Hook<Model.Link>;
  callback?: Hook<Model.Callback>;
  // biome-ignore lint/suspicious/noConfusingVoidType: as for the other hooks.
  document?(document: Model.OpenApiDocument): Model.OpenApiDocument | undefined | void;
}

const HOOKS = [
  ...['pathItem', 'operation', 'parameter', 'header', 'requestBody', 'response', 'schema', 'securityScheme'],
  ...['server', 'tag', 'link', 'callback', 'document'],
];

const failure = (message: string, cause?: unknown): TenonError =>
  new TenonError('TENON_OPENAPI_FILTER_FAILED', message, { cause });

export function applyFilter(document: Model.OpenApiDocument, filter: DocumentFilter): Model.OpenApiDocument {
  requireKnownHooks(filter, HOOKS, (message) => failure(`The filter is malformed. ${message}`));
  return plainCopy(
    rewrite(document, 'document', (element, kind, key) => {
      const hook = HOOKS.includes(kind) ? (filter as Node)[kind] : undefined;
      // A reference is no element of its own: its target is visited, once. A schema or a path item may say more.
      const isReference = element.$ref !== undefined && kind !== 'schema' && kind !== 'pathItem';
      if (typeof hook !== 'function' || isReference) return element;
      let result: unknown;
      try {
        result = hook.call(filter, element, key);
      } catch (cause) {
        throw failure(`Its "${kind}" hook threw: ${messageOf(cause)}`, cause);
      }
      if (result === undefined) return element;
      if (isThenable(result)) result.then(undefined, () => {});
      else if (isNode(result) || (result === null && kind !== 'document')) return result as Node | null;
      throw failure(`Its "${kind}" hook must return an object or nothing, and cannot be asynchronous.`);
    }),
  );
}
