import { parse } from '@tenon/core';
import { settingsTable } from '@tenon/core/support';
import { parseTokens, refuse, wholeNumber } from './values.js';

/** Which web pages from other origins may call the service. */
export interface CorsOptions {
  /** Origins written in full, such as `https://shop.example`, or `*` for all. */
  origins: readonly string[];
  /** The methods that a preflight allows. The default is the methods that the path has. */
  methods?: readonly string[];
  /** The request headers that a preflight allows. The default is those that the browser asks for. */
  headers?: readonly string[];
  /** The response headers that such a page may read. */
  exposedHeaders?: readonly string[];
  /** Lets such a page send credentials, such as cookies. It cannot be combined with the origin `*`. */
  credentials?: boolean;
  /** How many seconds a browser may keep the answer to a preflight. */
  maxAge?: number;
}

function parseOrigins(text: string): string[] {
  const origins = parse.list(text);
  const isExact = (origin: string): boolean => /^[a-z][a-z\d+.-]*:\/\/[^\s/*?#A-Z]+$/.test(origin);
  if (origins.join() === '*' || origins.every(isExact)) return origins;
  return refuse('* alone, or origins in lower case with no path, such as https://shop.example');
}

export const CORS = settingsTable('server.cors.', {
  origins: {
    type: parseOrigins,
    default: '',
    about:
      'The origins whose web pages may call the service, each written in full, or `*` for all. CORS is off until this is set.',
  },
  methods: {
    type: (text) => parseTokens(text.toUpperCase()),
    shownDefault: 'The methods that the path has',
    about:
      'The HTTP methods that the answer to a CORS preflight allows. Set it if browsers call routes in `afterRoutes`.',
  },
  headers: {
    type: (text) => parseTokens(text.toLowerCase()),
    shownDefault: 'The headers that the browser asks for',
    about: 'The request headers that the answer to a CORS preflight allows.',
  },
  exposedHeaders: { type: parseTokens, about: 'The response headers that a web page from another origin may read.' },
  credentials: {
    type: parse.boolean,
    default: false,
    about:
      'Whether a web page from another origin may send credentials, such as cookies. This cannot be combined with the origin `*`.',
  },
  maxAge: {
    type: wholeNumber(0, Infinity, 'a number of seconds'),
    about: 'For how many seconds a browser may cache the answer to a CORS preflight.',
  },
});
