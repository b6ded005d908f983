import { refuseUrl } from './errors.js';

/** The kind of SQL database behind a data source. A migration receives it as its second argument. */
export type Dialect = 'postgres' | 'sqlite';
export type Kind = Dialect | 'mongodb';

const SCHEMES: readonly [RegExp, Kind][] = [
  [/^(postgres|postgresql|jdbc:postgresql):\/\//, 'postgres'],
  [/^sqlite:/, 'sqlite'],
  [/^mongodb(\+srv)?:\/\//, 'mongodb'],
];

export function kindOf(url: string): Kind {
  const known = 'postgres://, jdbc:postgresql://, sqlite:, mongodb:// or mongodb+srv://';
  return SCHEMES.find(([scheme]) => scheme.test(url))?.[1] ?? refuseUrl(`The URL must start with ${known}.`);
}

const SERVER_URL = /^[\w:+]+:\/\/(?:[^/?#\s]*@)?([^@/?#\s]*)(?:\/([^@?#\s]*))?(?:\?([^#\s]*))?$/;

/** An `@` outside the credentials is, as a rule, the end of a password that holds a `?`. */
const STRAY_AT = /(^|&)(?!(user|password)=)[^&]*@/;

/** Refuses a URL in which a driver would take part of the password for the host, and then print it. */
export function partsOf(url: string): { hosts: string; path: string; query: URLSearchParams } {
  const [whole, hosts = '', path = '', search = ''] = SERVER_URL.exec(url) ?? [];
  const query = new URLSearchParams(search);
  if (!whole || /%(?![\da-f]{2})/i.test(url) || STRAY_AT.test(search)) {
    refuseUrl('The URL is malformed. Percent-encode the password, or set it as "password" beside the URL.');
  }
  return { hosts, path, query };
}

export function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return refuseUrl('The URL is malformed. What it percent-encodes must be UTF-8.');
  }
}

/** Those before the host. What is missing is empty. */
export function credentialsOf(url: string): { username: string; password: string } {
  const [, username = '', password = ''] = /^[^/]*\/\/([^:/?]*):?([^/?]*)@/.exec(url) ?? [];
  return { username: decoded(username), password: decoded(password) };
}
