import { basename, resolve } from 'node:path';
import { badArgument } from './errors.js';
import { ALWAYS, OFFERS } from './offers.js';

/** What the user asked for. */
export interface Choice {
  readonly name: string;
  /** Keys of `OFFERS`, in their order. */
  readonly packages: readonly string[];
  /** A folder of packed Tenon packages. */
  readonly tarballs?: string | undefined;
  readonly registry?: string | undefined;
}

/** Reads names with commas or spaces between them, `all` or `none`. */
export function parsePackages(text: string): string[] {
  const offered = Object.keys(OFFERS);
  const names = (text.match(/[^\s,]+/g) ?? []).map((name) => name.replace(/^@tenon\//, ''));
  const unknown = names.filter((name) => ![...offered, ...ALWAYS, 'all', 'none'].includes(name));
  if (unknown.length > 0) {
    throw badArgument(`There is no package ${JSON.stringify(unknown.join())}. Choose from: ${offered.join(', ')}.`);
  }
  return offered.filter((name) => names.includes(name) || names.includes('all'));
}

/** The name also names the npm package, the image and the Kubernetes Service, whose rule is the strictest. */
export function parseName(folder: string, given: string | undefined): string {
  const name = given ?? basename(resolve(folder));
  if (/^[a-z]([a-z0-9-]{0,61}[a-z0-9])?$/.test(name)) return name;
  throw badArgument(
    `${JSON.stringify(name)} cannot name a service. Give --name up to 63 small letters, digits and hyphens, ` +
      'with a letter first and no hyphen last.',
  );
}

export function parseRegistry(text: string): string {
  const url = URL.parse(text);
  // It goes into .npmrc, which is committed.
  if (url && /^https?:$/.test(url.protocol) && url.href === url.origin + url.pathname) return url.href;
  throw badArgument('--registry takes an http or https URL, without credentials or a query.');
}
