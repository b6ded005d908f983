import { TenonError } from '../errors.js';

/** A caller whose credentials were verified. */
export interface Principal {
  /** The caller's name or id. For a JWT, it is `upn`, else `preferred_username`, else `sub`. */
  readonly name: string;
  /** The caller's roles. */
  readonly groups: readonly string[];
  /** Everything that the credentials say about the caller, such as the payload of a JWT. */
  readonly claims: Readonly<Record<string, unknown>>;
}

/** Who may call. With `roles`, any one of them will do, so an empty list admits nobody. */
export type AccessRule =
  | 'permitAll'
  | 'denyAll'
  | 'authenticated'
  | {
      /** The caller needs one of these among its `groups`. Case matters. */
      readonly roles: readonly string[];
    };

/** A refusal: 401 without a caller, otherwise 403. It does not say which roles would do. */
export class AccessError extends TenonError {
  override name = 'AccessError';
  readonly status: 401 | 403;

  constructor(status: 401 | 403) {
    const detail = status === 401 ? 'This needs an authenticated caller.' : 'The caller may not do this.';
    super(status === 401 ? 'TENON_UNAUTHENTICATED' : 'TENON_FORBIDDEN', detail, { httpProblem: { status, detail } });
    this.status = status;
  }
}

/**
 * Checks a caller against an access rule.
 * @throws {AccessError} unless the rule admits the caller.
 */
export function checkAccess(rule: AccessRule, principal: Principal | undefined): void {
  if (rule === 'permitAll') return;
  // Signing in would not help.
  if (rule === 'denyAll') throw new AccessError(403);
  if (!principal) throw new AccessError(401);
  if (rule === 'authenticated') return;
  if (!rule.roles.some((role) => principal.groups.includes(role))) throw new AccessError(403);
}

/** The rule that the options `roles` and `access` state. @throws what `errorOf` makes, if it is malformed. */
export function declaredRuleOf(
  {
    roles,
    access,
  }: {
    /** Short for `access: { roles }`. */
    readonly roles?: readonly string[] | undefined;
    /** It cannot stand beside `roles`. */
    readonly access?: AccessRule | undefined;
  },
  errorOf: (message: string) => Error,
): AccessRule | undefined {
  if (roles !== undefined && access !== undefined) {
    throw new TenonError('TENON_TWO_ACCESS_RULES', 'It has both "roles" and "access". Keep one.');
  }
  const rule = roles === undefined ? access : { roles };
  if (rule === undefined || rule === 'permitAll' || rule === 'denyAll' || rule === 'authenticated') return rule;
  if (Array.isArray(rule?.roles)) return rule;
  throw errorOf(
    'Its access rule is malformed: "roles" is a list, and "access" is permitAll, denyAll or authenticated.',
  );
}
