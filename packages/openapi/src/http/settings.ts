import { parse, TenonError } from '@tenon/core';
import { joinPaths, settingsTable } from '@tenon/core/support';
import { checkOrigins } from './cors.js';

export const SERVING = settingsTable('', {
  path: {
    key: 'mp.openapi.extensions.path',
    type: checkPath,
    option: (given) => checkPath(given as string),
    default: '/openapi',
    about: 'The path at which the OpenAPI document is served. Swagger UI is at `ui` below it.',
  },
  ui: {
    key: 'openapi.ui.enabled',
    type: parse.boolean,
    option: Boolean,
    shownDefault: '`true`, but in an app only in development',
    about:
      'Whether Swagger UI is served. In an app, the default is to serve it only under the `dev` profile, or when `project.stage` is set and is not production.',
  },
  title: {
    key: 'openapi.ui.title',
    type: String,
    shownDefault: '`info.title`',
    about: "The title of Swagger UI's page.",
  },
  url: {
    key: 'openapi.ui.yamlUrl',
    type: String,
    shownDefault: 'This document',
    about: 'The URL of the OpenAPI document that Swagger UI shows.',
  },
  urls: {
    key: 'openapi.ui.urls',
    type: parseUrls,
    about:
      'Several OpenAPI documents for Swagger UI to offer in a drop-down list. The option takes `{ name, url }` objects, and the key takes comma-separated `Name=URL` pairs.',
  },
  origins: {
    key: 'openapi.cors.origins',
    type: (text) => checkOrigins(parse.list(text)),
    about: 'The origins whose web pages may read the OpenAPI document, or `*` for all.',
  },
});

export function checkPath(text: string): string {
  const path = joinPaths(text);
  if (/^(\/(?!\.\.?(\/|$))[\w.~-]+)+$/.test(path)) return path;
  const fix = 'one or more segments of letters, digits and "._~-", such as /openapi';
  throw new TenonError('TENON_OPENAPI_BAD_PATH', `The document's path must be ${fix}.`);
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
