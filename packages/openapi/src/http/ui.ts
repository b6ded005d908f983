import { joinPaths } from '@tenon/core/support';
import type { OpenApiDocument } from '../model/types.js';
import { HTML, SCRIPT, STYLE, SWAGGER_FILE_TYPES } from './content-types.js';
import type { HandlerSettings } from './handler.js';
import { hasRelativeServer } from './location.js';
import { type Loader, lazily } from './reply.js';
import { PAGE_STYLE, START_SCRIPT } from './ui-script.js';

const PORT_UNKNOWN =
  '"Try it out" is off, since this page is on the management port and the port of the API is not known here. ' +
  'Set "server.port" or "mp.openapi.servers".';

const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** The module is large, so it loads only when someone opens the page. */
async function readAsset(name: string): Promise<Buffer> {
  const { readSwaggerFile } = await import('./swagger-files.js');
  return readSwaggerFile(name);
}

function pageOf(title: string, assets: string, data: object): Loader {
  const html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${escapeHtml(title)}</title>
    <link rel="icon" href="${assets}favicon-32x32.png">
    <link rel="stylesheet" href="${assets}swagger-ui.css">
    <link rel="stylesheet" href="${assets}index.css">
    <link rel="stylesheet" href="${assets}page.css">
  </head>
  <body>
    <div id="ui" data-page="${escapeHtml(JSON.stringify(data))}"></div>
    <script src="${assets}swagger-ui-bundle.js"></script>
    <script src="${assets}start.js"></script>
  </body>
</html>
`;
  return lazily(HTML, () => html);
}

/** What the page's script needs. `root` leads from the script to where the handler is mounted, and the rest from there. */
function pageDataOf(document: OpenApiDocument, settings: HandlerSettings): object {
  const { path, url, urls, prefix = '', apiPort } = settings;
  const isLost = apiPort === 'unknown' && hasRelativeServer(document);
  return {
    root: '../'.repeat(path.split('/').length),
    own: `.${path}`,
    api: !document.servers?.length && apiPort === undefined ? `.${joinPaths(prefix)}` : undefined,
    readOnly: isLost ? PORT_UNKNOWN : undefined,
    url,
    urls,
  };
}

/**
 * The page and its files, by exact path, so no request ever chooses a file name. All links are relative: they hold
 * under a mount prefix, and behind a proxy that strips one.
 */
export function uiFiles(document: OpenApiDocument, settings: HandlerSettings): Map<string, Loader> {
  const base = `${settings.path}/ui`;
  const title = String(settings.title ?? document.info.title);
  const data = pageDataOf(document, settings);
  const files = new Map([
    [base, pageOf(title, 'ui/', data)],
    [`${base}/`, pageOf(title, './', data)],
    [`${base}/start.js`, lazily(SCRIPT, () => START_SCRIPT)],
    [`${base}/page.css`, lazily(STYLE, () => PAGE_STYLE)],
  ]);
  for (const [name, type] of Object.entries(SWAGGER_FILE_TYPES)) {
    files.set(
      `${base}/${name}`,
      lazily(type, () => readAsset(name)),
    );
  }
  return files;
}

/** The other addresses of the page, each with the relative way from there to it. */
export function uiRedirects(documentPath: string): Map<string, string> {
  const page = `${documentPath.slice(documentPath.lastIndexOf('/'))}/ui`;
  return new Map([
    [`${documentPath}-ui`, `.${page}`],
    [`${documentPath}-ui/`, `..${page}`],
    [`${documentPath}-ui/index.html`, `..${page}`],
  ]);
}
