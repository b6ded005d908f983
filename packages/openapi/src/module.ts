import {
  type App,
  Authenticator,
  ErrorMappers,
  Inspectors,
  ManagementRoutes,
  type Middleware,
  type Module,
  Problems,
  Resources,
  Settings,
  sendProblem,
  token,
} from '@tenon/core';
import { loggerOf, RateLimited, showsDevPage } from '@tenon/core/support';
import { type HandlerSettings, serveDocument } from './http/handler.js';
import { SERVING } from './http/settings.js';
import { openapiInspector } from './inspector.js';
import { type LoadDocumentOptions, load } from './load.js';
import { checkOptions } from './option-checks.js';

/** What `openapi()` takes. A config key overrides the option of the same meaning. */
export interface OpenApiOptions extends Omit<LoadDocumentOptions, 'logger' | 'settings' | 'errorMappers'> {
  /** Where the document is. The default is `/openapi`. */
  readonly path?: string;
  /** Whether Swagger UI is served at `<path>/ui`. By default it is only in development. */
  readonly ui?: boolean;
}

const notFound: Middleware = (request, response) => sendProblem(request, response, { status: 404 });

/**
 * Serves an OpenAPI 3.1 document of all the app's endpoints at `/openapi`, and in development Swagger UI at
 * `/openapi/ui`. The routes are served by `rest()`, and need no token.
 *
 * @example
 * const app = createApp({ modules: [rest({ resources }), openapi({ info: { title: 'Library', version: '1' } })] });
 */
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
        const auth = options.securityScheme ? undefined : app.get(Authenticator);
        const all = {
          ...options,
          securityScheme: options.securityScheme ?? auth?.securityScheme,
          securitySchemes: options.securitySchemes ?? auth?.securitySchemes,
          errorMappers: app.all(ErrorMappers),
          hasAuthenticator: app.get(Authenticator) !== undefined,
          isRateLimited: app.get(RateLimited),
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

function servingOf(app: App, { path, ui }: OpenApiOptions, problems: Problems): HandlerSettings {
  const settings = app.get(Settings);
  const serving = SERVING.read({ settings, options: { path, ui }, problems, skipsHiddenOptions: true });
  // The server reports a bad port. Port 0, or one that only its options name, cannot be known from here.
  const port = Number(settings.get('server.port')) || 'unknown';
  const logger = loggerOf(app, 'openapi');
  const isShown = (): boolean => showsDevPage(settings, SERVING.keysOf('ui')[0], logger);
  return {
    ...serving,
    ui: serving.ui ?? problems.attempt('openapi', isShown) ?? false,
    apiPort: settings.get('management.port') === undefined ? undefined : port,
    logger,
  };
}
