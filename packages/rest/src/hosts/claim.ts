import type { Exchange } from '../exchange.js';
import { isPreflight } from '../phases/cors.js';
import { compileRewrite } from '../phases/rewrite.js';
import type { Plan } from '../plan.js';
import { variantsFor } from '../routing/selection.js';

/** Tells whether a request is Tenon's or the host's. */
export type Claim = (exchange: Exchange) => boolean | Promise<boolean>;

export function compileClaim({ filters, settings }: Plan, fits: (exchange: Exchange) => boolean): Claim {
  const rewrite = compileRewrite(filters);
  return (exchange) => {
    if (fits(exchange)) return true;
    if (!rewrite || (settings.cors && isPreflight(exchange.request))) return false;
    // A filter may yet lead it to one of ours, or answer it.
    return rewrite(exchange).then(() => {
      const { match, refusal } = exchange.selection;
      return fits(exchange) || exchange.reply !== undefined || (refusal !== undefined && !match);
    });
  };
}

/** Whether an endpoint has the request's path and method. With CORS on, a preflight counts as the method it asks for. */
export function hasEndpoint({ selection: { match }, request, method, settings }: Exchange): boolean {
  if (!match) return false;
  const asked = settings.cors && isPreflight(request) ? request.headers['access-control-request-method'] : undefined;
  return variantsFor(match, asked ?? method) !== undefined;
}

/** For middleware in front that looks for the template where Express keeps it. */
export function showAsExpressRoute(exchange: Exchange): void {
  // A getter, since a pre-matching filter may yet lead the request elsewhere.
  Reflect.set(exchange.request, 'route', {
    get path() {
      return exchange.template;
    },
  });
}
