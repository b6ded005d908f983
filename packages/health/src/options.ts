import { type AccessRule, type Authenticator, defaultLogger, type Logger } from '@tenon/core';
import { requireAuthenticator, requireKnownOptions, requireSoundAuth } from '@tenon/core/support';
import type { CheckClass } from './decorators.js';
import { badOption, isName, refuseOption, requireOneOf, requireTimeout } from './errors.js';
import { ERROR_DATA, type ErrorData } from './failure.js';
import type { CheckDefinition } from './registration.js';
import type { HealthStatus } from './result.js';

export interface HealthOptions {
  /** Marked classes, or `{ name, kinds, check }`. Marked classes that an app already makes need no listing. */
  checks?: readonly (CheckClass | CheckDefinition)[] | undefined;
  /** How long a report waits for a check that has no timeout of its own, in milliseconds or as `'2s'`. The default is 5000. */
  timeout?: number | string | undefined;
  /** What a report shows of a check's error. The default is `none`, since the endpoints are public. */
  errorData?: ErrorData | undefined;
  /** The status of a report with no checks. The default is `UP`. */
  emptyStatus?: HealthStatus | undefined;
  /** The group of every check that has none. */
  defaultGroup?: string | undefined;
  /** Further top-level fields of every report. */
  properties?: Readonly<Record<string, string>> | undefined;
  /** Whether `/health/ui` exists. By default it does only in an app under development. */
  ui?: boolean | undefined;
  /** Who may read the endpoints, such as `{ roles: ['ops'] }`. The default is `permitAll`. */
  access?: AccessRule | undefined;
  /** Verifies callers for `access`. The default is the app's. */
  auth?: Authenticator | undefined;
  logger?: Logger | undefined;
}

type Optional = 'defaultGroup' | 'auth';
export type ResolvedOptions = Pick<HealthOptions, Optional> & {
  readonly [Name in Exclude<keyof HealthOptions, Optional>]-?: NonNullable<HealthOptions[Name]>;
} & { readonly timeout: number };

export const STATUSES: readonly HealthStatus[] = ['UP', 'DOWN'];

const OPTION_NAMES: readonly (keyof HealthOptions)[] = [
  'checks',
  'timeout',
  'errorData',
  'emptyStatus',
  'defaultGroup',
  'properties',
  'ui',
  'access',
  'auth',
  'logger',
];

export function resolveOptions(options: HealthOptions): ResolvedOptions {
  requireKnownOptions(options, OPTION_NAMES, badOption);
  const {
    checks = [],
    timeout: givenTimeout = 5000,
    errorData = 'none',
    emptyStatus = 'UP',
    defaultGroup,
    properties = {},
    ui = false,
    access = 'permitAll',
    auth,
    logger = defaultLogger,
  } = options;
  const timeout = requireTimeout(givenTimeout);
  requireOneOf(ERROR_DATA, errorData, '"errorData"');
  requireOneOf(STATUSES, emptyStatus, '"emptyStatus"');
  if (!Array.isArray(checks)) refuseOption('"checks" must be a list.');
  if (defaultGroup !== undefined && !isName(defaultGroup)) refuseOption('"defaultGroup" must be a name.');
  if (typeof ui !== 'boolean') refuseOption('"ui" must be true or false.');
  for (const [name, text] of Object.entries(properties)) requireProperty(name, text);
  requireEnforceable(access, auth);
  return { checks, timeout, errorData, emptyStatus, defaultGroup, properties, ui, access, auth, logger };
}

export function requireProperty(name: string, text: string): string {
  if (name === 'status' || name === 'checks') refuseOption(`A report has "${name}" already. Choose another name.`);
  return typeof text === 'string' ? text : refuseOption(`The property "${name}" must be text.`);
}

function requireEnforceable(access: AccessRule, auth: Authenticator | undefined): void {
  if (!Array.isArray(Object(access).roles)) {
    requireOneOf(['permitAll', 'authenticated', 'denyAll'], String(access), 'Unless it is { roles: [...] }, "access"');
  }
  requireSoundAuth(auth);
  // Whoever passes only "auth" believes that the endpoints are protected.
  if (auth && access === 'permitAll') refuseOption('"auth" protects nothing by itself. Set "access" too.');
  requireAuthenticator(access, '/health', auth);
}
