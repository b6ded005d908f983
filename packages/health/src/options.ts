import { type AccessRule, type Authenticator, type Logger, parse } from '@tenon/core';
import {
  adaptLogger,
  requireAuthenticator,
  requireKnownOptions,
  requireSoundAuth,
  settingsTable,
} from '@tenon/core/support';
import type { CheckClass } from './decorators.js';
import { badOption, isName, refuseOption, requireOneOf, requireTimeout } from './errors.js';
import { ERROR_DATA, type ErrorData } from './failure.js';
import type { CheckDefinition } from './registration.js';
import type { HealthStatus } from './result.js';

/** The options of `createHealth()` and `health()`. In an app, a config key overrides its option. */
export interface HealthOptions {
  /**
   * Decorated classes, or objects such as `{ name, kinds, check }`. An app's beans and resources need not be listed.
   */
  checks?: readonly (CheckClass | CheckDefinition)[] | undefined;
  /** How long a report waits for a check that has no timeout of its own, in milliseconds or as `'2s'`. The default is 5000. */
  timeout?: number | string | undefined;
  /**
   * What a report shows of an error that a check throws. The endpoints are public, so the default is `none`, except in
   * an app under the `dev` profile, where it is `rootCause`.
   */
  errorData?: ErrorData | undefined;
  /** The status of a report with no checks. The default is `UP`. */
  emptyStatus?: HealthStatus | undefined;
  /** The group for every check that names no group of its own. */
  defaultGroup?: string | undefined;
  /** Extra text fields to add at the top level of every report. */
  properties?: Readonly<Record<string, string>> | undefined;
  /** Whether `/health/ui` exists. By default it does only in an app under development. */
  ui?: boolean | undefined;
  /** Who may read the endpoints, such as `{ roles: ['ops'] }`. The default is `permitAll`. */
  access?: AccessRule | undefined;
  /**
   * The verifier, such as one from `createVerifier()`, that identifies callers for `access`. The default is the app's.
   */
  auth?: Authenticator | undefined;
  /** Gets the error of each check that throws, and each `DOWN` report. The default is the app's, or standard error. */
  logger?: Logger | undefined;
}

type Optional = 'defaultGroup' | 'auth';
export type ResolvedOptions = Pick<HealthOptions, Optional> & {
  readonly [Name in Exclude<keyof HealthOptions, Optional>]-?: NonNullable<HealthOptions[Name]>;
} & { readonly timeout: number };

const STATUSES: readonly HealthStatus[] = ['UP', 'DOWN'];

export const parseStatus = (text: string): HealthStatus => requireOneOf(STATUSES, text.trim().toUpperCase());

export const REPORTS = settingsTable('io.smallrye.health.', {
  timeout: {
    key: 'timeout.seconds',
    type: (text) => requireTimeout(parse.number(text) * 1000),
    option: (given) => requireTimeout(given as number),
    default: 5,
    shownDefault: '5 seconds',
    about:
      "How long a report waits for a check before it counts that check as `DOWN`. The key is in seconds. The option is in milliseconds, or text such as `'2s'`.",
  },
  errorData: {
    key: 'uncheckedExceptionDataStyle',
    type: (text) => requireOneOf(ERROR_DATA, text.trim()),
    option: (given) => requireOneOf(ERROR_DATA, given as string, '"errorData"'),
    default: 'none',
    shownDefault: '`none`; under `dev`, `rootCause`',
    about: 'What a report shows of an error that a check throws: `none`, `rootCause` or `stackTrace`.',
  },
  emptyStatus: {
    key: 'emptyChecksOutcome',
    type: parseStatus,
    option: (given) => requireOneOf(STATUSES, given as string, '"emptyStatus"'),
    default: 'UP',
    about: 'The status of a report with no checks.',
  },
  defaultGroup: {
    key: 'defaultHealthGroup',
    type: (text) => text.trim(),
    option: (given) => (isName(given) ? given : refuseOption('"defaultGroup" must be a name.')),
    about: 'The group for every check that names no group of its own.',
  },
});

export const FIELDS = settingsTable('io.smallrye.health.additional.property.', {
  properties: {
    key: '<name>',
    type: String,
    about: 'Extra text fields to add to every report. The option is an object of fields, and each key sets one field.',
  },
});

export const PAGE = settingsTable('health.', {
  ui: {
    key: 'ui.enabled',
    type: parse.boolean,
    option: (given) => (typeof given === 'boolean' ? given : refuseOption('"ui" must be true or false.')),
    default: false,
    shownDefault: 'Off, except in development',
    about:
      'Whether the page `/health/ui` is served. In an app, it is on by default under the `dev` profile, or when `project.stage` names a stage that is not production.',
  },
});

export function resolveOptions(options: HealthOptions): ResolvedOptions {
  const known = ['checks', ...REPORTS.options, ...FIELDS.options, ...PAGE.options, 'access', 'auth', 'logger'];
  requireKnownOptions(options, known, badOption);
  const { checks = [], properties = {}, access = 'permitAll', auth } = options;
  const settings = { ...REPORTS.read({ options }), ...PAGE.read({ options }) };
  if (!Array.isArray(checks)) refuseOption('"checks" must be a list.');
  for (const [name, text] of Object.entries(properties)) requireProperty(name, text);
  requireEnforceable(access, auth);
  return { ...settings, checks, properties, access, auth, logger: adaptLogger(options.logger) };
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
