export const HTML = 'text/html; charset=utf-8';
export const SCRIPT = 'text/javascript; charset=utf-8';
export const STYLE = 'text/css; charset=utf-8';
const TEXT = 'text/plain; charset=utf-8';

/** The files of Swagger UI that are served, and so are built into this package. */
export const SWAGGER_FILE_TYPES: Readonly<Record<string, string>> = {
  'swagger-ui-bundle.js': SCRIPT,
  'swagger-ui.css': STYLE,
  'index.css': STYLE,
  'favicon-32x32.png': 'image/png',
  'oauth2-redirect.html': HTML,
  'oauth2-redirect.js': SCRIPT,
  LICENSE: TEXT,
  NOTICE: TEXT,
  'swagger-ui-bundle.js.LICENSE.txt': TEXT,
};
