import {
  type App,
  Authenticator,
  ErrorMappers,
  Inspectors,
  Logger,
  ManagementRoutes,
  type Middleware,
  type Module,
  Problems,
  parse,
  Resources,
  Settings,
  sendProblem,
  TenonError,
  token,
} from '@tenon/core';
import { showsDevPage } from '@tenon/core/support';
import { readerOf } from './assembly/settings.js';
import { checkOrigins } from './http/cors.js';
import { checkPath, DEFAULT_PATH, type HandlerSettings, serveDocument } from './http/handler.js';
import { openapiInspector } from './inspector.js';
import { type LoadDocumentOptions, load } from './load.js';
import { checkOptions } from './option-checks.js';

/** A key outranks the option of the same meaning. */
export interface OpenApiOptions extends Omit<LoadDocumentOptions, 'logger' | 'settings' | 'errorMappers'> {
  /** Where the document is. The default is `/openapi`. */
  readonly path?: string;
  /** Whether Swagger UI is served at `<path>/ui`. By default it is only in development. */
  readonly ui?: boolean;
}

const UI_KEY = 'openapi.ui.enabled';

const notFound: Middleware = (request, response) => sendProblem(request, response, { status: 404 });

/** Describes all that the app serves at `/openapi`, with Swagger UI at `/openapi/ui` in development. */
export function openapi(options: OpenApiOptions = {}): Module {
  return {
    name: 'openapi',
    declare({ app, add, onStart }) {
      // A server may read the routes before the document is built, so their problems wait here for the report.
      const problems = new Problems();
      problems.attempt('openapi', () => checkOptions('openapi', options));
      const Serving = token('the OpenAPI settings', { create: () => servingOf(app, options, problems) });
      let handler = notFound;

      add(ManagementRoutes, () => {
        const { path, ui } = app.get(Serving);
        const paths = ui ? [path, `${path}-ui`] : [path];
        return paths.map((route) => ({ path: route, handler: (...args) => handler(...args) }));
      });

      add(Inspectors, () => [openapiInspector(app.get(Serving), () => handler !== notFound)]);

      // Other modules may plan resources and error mappers until this stage.
      onStart('check', async () => {
        const serving = app.get(Serving);
        const all: LoadDocumentOptions = {
          ...options,
          securityScheme: options.securityScheme ?? app.get(Authenticator)?.securityScheme,
          errorMappers: app.all(ErrorMappers),
          logger: serving.logger,
        };
        try {
          const { document, isEmpty } = await load(app.all(Resources), all, app.get(Settings), app.name);
          if (!isEmpty) handler = serveDocument(document, serving);
        } catch (error) {
          problems.addError('openapi', error);
        }
        problems.throwIfAny();
      });
    },
  };
}

function servingOf(app: App, { path = DEFAULT_PATH, ui }: OpenApiOptions, problems: Problems): HandlerSettings {
  const settings = app.get(Settings);
  const read = readerOf(settings, problems);
  // The server reports a bad port. Port 0, or one that only its options name, cannot be known from here.
  const port = Number(settings.get('server.port')) || 'unknown';
  return {
    path:
      read('mp.openapi.extensions.path', checkPath) ?? problems.attempt('path', () => checkPath(path)) ?? DEFAULT_PATH,
    ui:
      ui !== undefined && settings.get(UI_KEY) === undefined
        ? ui
        : (problems.attempt('openapi', () => showsDevPage(settings, UI_KEY)) ?? false),
    title: settings.get('openapi.ui.title'),
    url: settings.get('openapi.ui.yamlUrl'),
    urls: read('openapi.ui.urls', parseUrls),
    origins: read('openapi.cors.origins', (text) => checkOrigins(parse.list(text))),
    apiPort: settings.get('management.port') === undefined ? undefined : port,
    logger: app.get(Logger),
  };
}

function parseUrls(text: string): { name: string; url: string }[] {
  return parse.list(text).map((pair, index) => {
    const [, name, url] = /^([^=]+)=(.+)$/s.exec(pair) ?? [];
    if (name && url) return { name: name.trim(), url: url.trim() };
    throw new TenonError(
      'TENON_BAD_VALUE',
      `The value must be a list of Name=URL pairs, and item ${index + 1} is none.`,
    );
  });
}
