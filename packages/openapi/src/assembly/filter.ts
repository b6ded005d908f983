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
  /** Gets all the operations of one path, with the path as its key. */
  pathItem?: Hook<Model.PathItem>;
  /** Its key is the HTTP method, in lower case. */
  operation?: Hook<Model.Operation>;
  /** Gets each path, query, header and cookie parameter. */
  parameter?: Hook<Model.Parameter>;
  /** Gets each header of a response or a part, with the header's name as its key. */
  header?: Hook<Model.Header>;
  /** Gets the body of each operation that has one. */
  requestBody?: Hook<Model.RequestBody>;
  /** Its key is the status, or the name of a component. */
  response?: Hook<Model.Response>;
  /** Gets each JSON Schema, and those inside it first. */
  schema?: Hook<JsonSchema>;
  /** Its key is the scheme's name. */
  securityScheme?: Hook<Model.SecurityScheme>;
  /** Gets the servers of the root, of paths and of operations. */
  server?: Hook<Model.Server>;
  /** Gets each tag of the document's root. */
  tag?: Hook<Model.Tag>;
  /** Its key is the link's name. */
  link?: Hook<Model.Link>;
  /** Its key is the callback's name. */
  callback?: Hook<Model.Callback>;
  /** Runs last, and may change or replace the whole document. */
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
