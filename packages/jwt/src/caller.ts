import { type App, ContextDemand, currentContext, type Principal, type Token, token } from '@tenon/core';
import { claimAt, stringsOf, textOf } from './claims.js';

type Claims = Principal['claims'];

/** Whoever is calling. With no token, everything is `undefined` or empty. */
export interface Caller {
  /** The first of the claims `upn`, `preferred_username` and `sub` that the token has. */
  readonly name: string | undefined;
  /** The caller's roles: the token's groups, and what `roleMapping` adds to them. */
  readonly groups: readonly string[];
  /** All claims of the token, frozen at every depth. */
  readonly claims: Claims;
  /** The names of all claims that the token has. */
  readonly claimNames: readonly string[];
  /** The `iss` claim. */
  readonly issuer: string | undefined;
  /** The `sub` claim. */
  readonly subject: string | undefined;
  /** The `jti` claim. */
  readonly tokenId: string | undefined;
  /** The `aud` claim, always as a list. */
  readonly audiences: readonly string[];
  /** The `iat` claim, in seconds since the epoch. */
  readonly issuedAt: number | undefined;
  /** The `exp` claim, in seconds since the epoch. */
  readonly expiresAt: number | undefined;
  /** The token as it arrived. It is left out when the caller is logged or turned into JSON. */
  readonly rawToken: string | undefined;
  /** A claim by name. `raw_token` is always the token itself. */
  claim(name: string): unknown;
  /** Whether `groups` holds the role. Letter case counts. */
  hasRole(role: string): boolean;
}

/** The caller that a verified token stands for. */
export interface JwtPrincipal extends Caller {
  readonly name: string;
  readonly rawToken: string;
}

const numberOf = (claim: unknown): number | undefined => (typeof claim === 'number' ? claim : undefined);

abstract class ClaimsView implements Caller {
  abstract readonly name: string | undefined;
  abstract readonly groups: readonly string[];
  abstract readonly claims: Claims;
  abstract readonly rawToken: string | undefined;

  get claimNames(): readonly string[] {
    return Object.keys(this.claims);
  }
  get issuer(): string | undefined {
    return textOf(this.claims.iss);
  }
  get subject(): string | undefined {
    return textOf(this.claims.sub);
  }
  get tokenId(): string | undefined {
    return textOf(this.claims.jti);
  }
  get audiences(): readonly string[] {
    return stringsOf(this.claims.aud);
  }
  get issuedAt(): number | undefined {
    return numberOf(this.claims.iat);
  }
  get expiresAt(): number | undefined {
    return numberOf(this.claims.exp);
  }

  claim(name: string): unknown {
    return name === 'raw_token' ? this.rawToken : claimAt(this.claims, [name]);
  }

  hasRole(role: string): boolean {
    return this.groups.includes(role);
  }

  toJSON(): unknown {
    return { name: this.name, groups: this.groups, claims: this.claims };
  }
}

export class VerifiedCaller extends ClaimsView implements JwtPrincipal {
  readonly name: string;
  readonly groups: readonly string[];
  readonly claims: Claims;
  readonly #token: string;

  constructor({ name, groups, claims }: Principal, rawToken: string) {
    super();
    this.name = name;
    this.groups = groups;
    this.claims = claims;
    this.#token = rawToken;
    Object.freeze(this);
  }

  get rawToken(): string {
    return this.#token;
  }
}

/** Looks at the call context on every read, so one object serves all requests. */
export class LiveCaller extends ClaimsView {
  get name(): string | undefined {
    return currentContext().principal?.name;
  }
  get groups(): readonly string[] {
    return currentContext().principal?.groups ?? [];
  }
  get claims(): Claims {
    return currentContext().principal?.claims ?? {};
  }
  get rawToken(): string | undefined {
    const { principal } = currentContext();
    return principal instanceof VerifiedCaller ? principal.rawToken : undefined;
  }
}

function demandContext(app: App): void {
  app.get(ContextDemand).wanted = true;
}

/**
 * The token that injects the caller of the request being served. A long-lived service may keep it, since every read
 * looks at the current request.
 *
 * @example
 * \@Inject(Caller)
 * class Payroll {
 *   constructor(private caller: Caller) {}
 * }
 */
export const Caller: Token<Caller> = token<Caller>('Caller', {
  // A container checks while it plans, and creates only once the server is listening.
  check: demandContext,
  create(app) {
    demandContext(app);
    return new LiveCaller();
  },
});

/** Injects a function that gives one claim of the request being served. A long-lived service may keep it. */
export function claim(name: string): Token<() => unknown> {
  return token(`claim(${name})`, {
    check: demandContext,
    create(app) {
      const caller = app.get(Caller);
      return () => caller.claim(name);
    },
  });
}
