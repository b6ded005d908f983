import type { IncomingHttpHeaders } from 'node:http';
import type { AccessRule, Principal } from '../contract/access.js';
import { StartupError } from '../errors.js';
import type { Token } from '../module/module.js';
import { token } from '../module/token.js';

/** Finds out who sent a request. `jwt()` provides it, and so can a module of your own, for example for API keys. */
export interface Authenticator {
  /** Gives `undefined` if no credentials were sent. For bad ones it fails with an error that has an `httpProblem`. */
  authenticate(headers: IncomingHttpHeaders): Principal | undefined | Promise<Principal | undefined>;
  /** The `WWW-Authenticate` value that goes with an `AccessError`. */
  challenge(status: 401 | 403): string;
  /** How OpenAPI describes the credentials. */
  readonly securityScheme?: Readonly<Record<string, unknown>>;
  /** In place of that, several schemes of which any one will do, by their names in the document. */
  readonly securitySchemes?: Readonly<Record<string, Readonly<Record<string, unknown>>>> | undefined;
}

/** The app's authenticator, or `undefined` if no module provides one. */
export const Authenticator: Token<Authenticator | undefined> = token('Authenticator', { create: () => undefined });

/**
 * Checks at start that an access rule can be enforced.
 * @throws {StartupError} if the rule needs a caller and nothing could ever supply one.
 */
export function requireAuthenticator(rule: AccessRule, where: string, authenticator: Authenticator | undefined): void {
  if (authenticator || rule === 'permitAll' || rule === 'denyAll') return;
  const message =
    'It needs a caller, but nothing authenticates. Add jwt() to the modules; without an app, pass "auth".';
  throw new StartupError([{ code: 'TENON_NO_AUTHENTICATOR', where, message }]);
}

/**
 * Checks an `auth` option.
 * @throws {StartupError} if it holds no authenticator, but for example the promise of one.
 */
export function requireSoundAuth(auth: Authenticator | undefined): void {
  if (!auth || (typeof auth.authenticate === 'function' && typeof auth.challenge === 'function')) return;
  const message = 'It is not an authenticator. If it comes from createVerifier(), await it.';
  throw new StartupError([{ code: 'TENON_NO_AUTHENTICATOR', where: 'auth', message }]);
}
