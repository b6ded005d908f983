import type { IncomingMessage } from 'node:http';

type Mount = { readonly url: string; readonly template: string; readonly parent?: Mount };
type Route = { readonly path?: unknown } | undefined;
type Trail = { mount: Mount; route: Route; routeMount: Mount };

const TRAIL = Symbol('trail');
const ROOT: Mount = { url: '', template: '' };

interface Routed extends IncomingMessage {
  baseUrl?: string;
  params?: Record<string, string | string[] | undefined>;
  route?: Route;
  [TRAIL]: Trail;
}

const templateOf = (path: unknown): string =>
  path instanceof RegExp ? String(path) : String(path).replace(/:(\w+)/g, '{$1}');

/** Puts the names of the parameters in place of their values, in the piece of the path that a mount took. */
function withoutValues(piece: string, { params = {} }: Routed, parent: Mount): string {
  let [head, tail] = [piece, ''];
  try {
    head = decodeURIComponent(piece);
  } catch {
    // Express refuses a malformed parameter, so this piece has none.
  }
  for (const [name, value = ''] of Object.entries(params).reverse()) {
    const text = [value].flat().join('/');
    const at = text && !parent.template.includes(`{${name}}`) ? head.lastIndexOf(text) : -1;
    if (at >= 0) [head, tail] = [head.slice(0, at), `{${name}}${head.slice(at + text.length)}${tail}`];
  }
  return head + tail;
}

/** A router sets `params` and then lengthens `baseUrl` on the way in, and shortens it on the way out. */
function moveTo(request: Routed, url = '', pattern?: unknown): void {
  let parent = request[TRAIL].mount;
  while (parent.parent && !url.startsWith(parent.url)) parent = parent.parent;
  request[TRAIL].mount = parent;
  if (url === parent.url) return;
  const piece =
    typeof pattern === 'string' && pattern !== '/'
      ? templateOf(pattern).replace(/\/$/, '')
      : withoutValues(url.slice(parent.url.length), request, parent);
  request[TRAIL].mount = { url, template: parent.template + piece, parent };
}

const WATCHED: PropertyDescriptorMap & ThisType<Routed> = {
  baseUrl: {
    configurable: true,
    enumerable: true,
    get(this: Routed) {
      return this[TRAIL].mount.url;
    },
    set(this: Routed, url: string | undefined) {
      // From version 2.3, the router leaves the mount's path as written under this symbol.
      const isLonger = url !== undefined && url.length > this[TRAIL].mount.url.length;
      const symbols = isLonger ? Object.getOwnPropertySymbols(this) : [];
      const key = symbols.find(({ description }) => description === 'router.tracing.matchedRoute');
      moveTo(this, url, key && Reflect.get(this, key));
    },
  },
  route: {
    configurable: true,
    enumerable: true,
    get(this: Routed) {
      return this[TRAIL].route;
    },
    set(this: Routed, route: Route) {
      this[TRAIL].route = route;
      this[TRAIL].routeMount = this[TRAIL].mount;
    },
  },
};

/** Call it before Express routes a request: Express keeps no template of a mount, and forgets the mount on an error. */
export function trackExpressRoute(request: IncomingMessage): void {
  const routed = request as Routed;
  if (routed[TRAIL]) return;
  const { baseUrl, route } = routed;
  routed[TRAIL] = { mount: ROOT, route: undefined, routeMount: ROOT };
  moveTo(routed, baseUrl);
  Object.defineProperties(routed, WATCHED).route = route;
}

/** The template of the Express route that took a request, as `/users/{id}`, if any did. */
export function expressRouteOf(request: IncomingMessage): string | undefined {
  const { route, baseUrl = '', [TRAIL]: trail } = request as Routed;
  if (route?.path === undefined) return undefined;
  const prefix = trail?.routeMount.template ?? baseUrl;
  return prefix && route.path === '/' ? prefix : prefix + templateOf(route.path);
}
