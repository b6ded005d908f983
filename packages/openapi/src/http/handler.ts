import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Logger, type Middleware, sendProblem, TenonError } from '@tenon/core';
import { adaptLogger, nodePairOf, splitUrl } from '@tenon/core/support';
import type { OpenApiDocument } from '../model/types.js';
import { plainCopy } from '../model/walk.js';
import { checkOptions } from '../option-checks.js';
import { allowOrigin, checkOrigins } from './cors.js';
import { chooseFormat } from './formats.js';
import { type ApiLocation, locatedFormats } from './location.js';
import { type Loader, reply } from './reply.js';
import { checkPath, SERVING } from './settings.js';
import { uiFiles, uiRedirects } from './ui.js';

/** Where and how `createDocumentHandler` serves a document and Swagger UI. */
export interface DocumentHandlerOptions {
  /** Where the document is, below the mount prefix. The default is `/openapi`. */
  readonly path?: string;
  /** Whether Swagger UI is served at `<path>/ui`. The default is `true`. */
  readonly ui?: boolean;
  /** The page's title. The default is the document's. */
  readonly title?: string;
  /** The document that the UI loads. The default is this one. */
  readonly url?: string;
  /** The documents that the UI offers in a drop-down, instead of `url`. */
  readonly urls?: readonly {
    /** What the list shows. */
    readonly name: string;
    /** Absolute, or relative to the application's root. */
    readonly url: string;
  }[];
  /** Where the API is mounted, below this handler's own mount prefix. It counts if the document has no `servers`. */
  readonly prefix?: string;
  /** The origins whose pages may read the document, or `*`. The default is none. */
  readonly origins?: readonly string[];
  /** Is told if a file of Swagger UI cannot be read. The default writes to standard error. */
  readonly logger?: Logger;
}

export type HandlerSettings = DocumentHandlerOptions & ApiLocation & { path: string; ui: boolean; logger: Logger };

/**
 * Serves a document, as it is at this moment, and Swagger UI for it. Other paths go to `next`, or get 404 without it.
 *
 * @example
 * expressApp.use(createDocumentHandler(createDocument([Employees])));
 */
export function createDocumentHandler(
  document: {
    /** The version of OpenAPI, such as `3.1.0`. */
    readonly openapi: string;
    /** As in any OpenAPI document. Its other members are served unread. */
    readonly info: {
      /** The default title of Swagger UI's page. */
      readonly title: string;
    };
  },
  options: DocumentHandlerOptions = {},
): Middleware {
  checkOptions('createDocumentHandler', options);
  const { path = SERVING.defaultOf('path'), ui = true, origins = [], ...rest } = options;
  const logger = adaptLogger(options.logger);
  if (typeof document?.openapi !== 'string' || typeof document.info?.title !== 'string') {
    throw new TenonError('TENON_OPENAPI_BAD_SOURCE', 'This is no OpenAPI document. Pass what createDocument() gives.');
  }
  const settings = { ...rest, path: checkPath(path), ui, origins: checkOrigins(origins), logger };
  return serveDocument(plainCopy(document) as OpenApiDocument, settings);
}

export function serveDocument(document: OpenApiDocument, settings: HandlerSettings): Middleware {
  const { path: home, ui, origins = [], logger } = settings;
  const formatsFor = locatedFormats(document, settings);
  const files = ui ? uiFiles(document, settings) : new Map<string, Loader>();
  const redirects = ui ? uiRedirects(home) : new Map<string, string>();
  const [homeWithSlash, belowUi] = [`${home}/`, `${home}/ui/`];

  async function send(request: IncomingMessage, response: ServerResponse, load: Loader): Promise<void> {
    try {
      const representation = await load();
      if (!response.headersSent) reply(request, response, representation);
    } catch (err) {
      logger.error({ err }, 'The OpenAPI document or its UI could not be loaded');
      if (!response.headersSent) sendProblem(request, response, { status: 500 });
    }
  }

  return (given, outgoing, next) => {
    const { request, response, takeOver } = nodePairOf(given, outgoing);
    const { path, query } = splitUrl(request.url);
    const file = files.get(path);
    const location = redirects.get(path);
    const isKnown = file || location || path === home || path === homeWithSlash;
    if (!isKnown && next && !(ui && path.startsWith(belowUi))) return next();
    takeOver();
    if (!isKnown) return sendProblem(request, response, { status: 404 });
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      return sendProblem(request, response, { status: 405, headers: { allow: 'GET, HEAD' } });
    }
    if (file) return void send(request, response, file);
    if (location) {
      response.writeHead(302, { location });
      return void response.end();
    }

    response.appendHeader('vary', 'Accept');
    allowOrigin(request, response, origins);
    const format = chooseFormat(query, request.headers.accept);
    if (!format) return sendProblem(request, response, { status: 400, detail: '"format" must be JSON or YAML.' });
    void send(request, response, formatsFor(request)[format]);
  };
}
