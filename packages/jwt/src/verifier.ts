import type { IncomingHttpHeaders } from 'node:http';
import { type Authenticator, Problems, type Token, token } from '@tenon/core';
import { type Caller, type JwtPrincipal, LiveCaller } from './caller.js';
import { cookieCarrier, headerCarrier } from './carrier.js';
import { plainRule, rolesRule } from './decorators.js';
import { challengeOf } from './errors.js';
import { createGuard, type Guard } from './guard.js';
import { noteBadOption } from './option-rules.js';
import { optionName, type VerifierOptions } from './options.js';
import { type Policy, planPolicy } from './policy.js';
import { VERIFIER } from './settings.js';
import { isSigner, trusting, vouchesFor } from './signing/trust.js';
import { verifyToken } from './verify.js';

/** Verifies tokens, and makes middleware that guards routes in Express, Fastify and `node:http`. */
export interface Verifier extends Authenticator {
  /**
   * Checks a token's signature and claims, and returns the caller that it stands for.
   *
   * @throws {InvalidTokenError} `TENON_JWT_INVALID_TOKEN` if the token fails any check.
   * @throws {TenonError} `TENON_JWT_KEYS_UNAVAILABLE` while there are no remote keys to judge it by.
   */
  verify(token: string): Promise<JwtPrincipal>;
  /** Answers at once if there is no token, or one that has passed before. A refusal is a rejected promise. */
  authenticate(headers: IncomingHttpHeaders): JwtPrincipal | Promise<JwtPrincipal> | undefined;
  /** Middleware that admits a caller with any one of the roles, and puts that caller in the call context. */
  rolesAllowed(...roles: string[]): Guard;
  /** Middleware that admits any caller with a valid token. */
  authenticated(): Guard;
  /** Middleware that also admits requests with no token. A token that is sent must still be valid. */
  permitAll(): Guard;
  /** The caller of the request being served, behind any of the middleware. */
  readonly caller: Caller;
}

/** The verifier of an app that has the `jwt()` module. */
export const Verifier: Token<Verifier> = token('Verifier');

/**
 * Verifies tokens, with no app.
 *
 * @throws {StartupError} that lists everything that is wrong with the options and the key.
 * @example
 * const auth = await createVerifier({ issuer: 'https://id.example.com', discovery: true, audiences: ['shop'] });
 * expressApp.get('/admin', auth.rolesAllowed('admin'), handler);
 */
export async function createVerifier(options: VerifierOptions): Promise<Verifier> {
  const problems = new Problems();
  const policy = planPolicy(withSigner(options ?? {}, problems), optionName, problems);
  problems.throwIfAny();
  await policy.open();
  return verifierFor(policy);
}

function withSigner({ signer, ...options }: VerifierOptions, problems: Problems): VerifierOptions {
  if (signer === undefined) return options;
  if (isSigner(signer) && vouchesFor({ ...options, issuers: undefined }, signer)) {
    return trusting(options, signer, optionName, problems);
  }
  const message = isSigner(signer)
    ? 'It gives the issuer and its keys, but there are others beside it. List those in "issuers".'
    : 'It is not a signer. If it comes from createSigner(), await it.';
  noteBadOption(problems, 'signer', message);
  return problems.throwIfAny() as never;
}

export function verifierFor(policy: Policy): Verifier {
  const { header = VERIFIER.defaultOf('header'), cookie = VERIFIER.defaultOf('cookie') } = policy.options;
  const { realm, schemes = VERIFIER.defaultOf('schemes') } = policy.options;
  const { logger } = policy;
  const carrier = header.toLowerCase() === 'cookie' ? cookieCarrier(cookie) : headerCarrier(schemes);
  const verifier: Verifier = {
    verify: (token) => Promise.resolve(verifyToken(token, policy)),
    authenticate(headers) {
      const found = carrier.find(headers);
      return found === undefined ? undefined : verifyToken(found, policy);
    },
    challenge: (status) => challengeOf({ realm, schemes }, status === 403 ? 'insufficient_scope' : undefined),
    securityScheme: carrier.securityScheme,
    securitySchemes: carrier.securitySchemes,
    rolesAllowed: (...roles) => createGuard(rolesRule(roles), verifier, logger),
    authenticated: (...none) => createGuard(plainRule('authenticated', 'authenticated', none), verifier, logger),
    permitAll: (...none) => createGuard(plainRule('permitAll', 'permitAll', none), verifier, logger),
    caller: new LiveCaller(),
  };
  return verifier;
}
