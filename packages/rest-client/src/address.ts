export interface Address {
  readonly origin: string;
  /** Without a trailing slash. */
  readonly path: string;
}

/**
 * The messages leave the value out, since a URL may hold a password.
 * @param page what a path such as `/api` is resolved against.
 */
export function addressOf(value: unknown, refuse: (fault: string) => Error, page?: string): Address {
  // Other text, such as `api.example.com` or `undefined`, is a mistake and no path.
  const url = URL.parse(String(value), /^\.{0,2}\//.test(String(value)) ? page : undefined);
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw refuse('must be an absolute http or https URL.');
  }
  if (url.username || url.password || url.search || url.hash) {
    throw refuse('must have no user, password, query or fragment. Send credentials in a header.');
  }
  return { origin: url.origin, path: url.pathname.replace(/(?<!\/)\/+$/, '') };
}
