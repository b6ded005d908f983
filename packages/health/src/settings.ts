import { type App, Authenticator, type Problems, parse, Settings } from '@tenon/core';
import { adaptLogger, keyTable, loggerOf, showsDevPage } from '@tenon/core/support';
import {
  FIELDS,
  type HealthOptions,
  PAGE,
  parseStatus,
  REPORTS,
  type ResolvedOptions,
  requireProperty,
  resolveOptions,
} from './options.js';
import type { HealthStatus } from './result.js';

export interface HealthSettings {
  readonly options: ResolvedOptions;
  /** What the two probes answer while the app starts. */
  readonly whileStarting: { readonly readiness: HealthStatus; readonly startup: HealthStatus };
  /** Whether the checks that other modules contribute are wanted. */
  readonly contributed: boolean;
}

export const PROBES = keyTable('mp.health.default.', {
  readiness: {
    key: 'readiness.empty.response',
    type: parseStatus,
    default: 'DOWN',
    about: 'The status that `/health/ready` reports while the app is starting.',
  },
  startup: {
    key: 'startup.empty.response',
    type: parseStatus,
    default: 'DOWN',
    about: 'The status that `/health/started` reports while the app is starting.',
  },
});

export const CHECKS = keyTable('', {
  ownOnly: {
    key: 'mp.health.disable-default-procedures',
    type: parse.boolean,
    default: false,
    about: '`true` leaves out the checks that other Tenon modules add, such as the check of a database.',
  },
  enabled: {
    key: 'io.smallrye.health.check.<id>.enabled',
    type: parse.boolean,
    default: true,
    about: '`false` turns one check off. `<id>` is the name of its class, or the id under which the check was added.',
  },
});

/** Settings outrank the options in code. What is wrong goes to `problems`, and its default stands in. */
export function readSettings(app: App, inCode: HealthOptions, problems: Problems): HealthSettings {
  const settings = app.get(Settings);
  const source = { settings, problems };
  const auth = inCode.auth ?? ((inCode.access ?? 'permitAll') === 'permitAll' ? undefined : app.get(Authenticator));
  const base = problems.attempt('health()', () => resolveOptions({ ...inCode, auth })) ?? resolveOptions({});
  const names = [...settings.keys()].flatMap((key) =>
    key.startsWith(FIELDS.prefix) ? key.slice(FIELDS.prefix.length) : [],
  );
  const properties = names.flatMap(
    (name) =>
      FIELDS.get('properties', { ...source, names: { name } }, (text) => [[name, requireProperty(name, text)]]) ?? [],
  );
  const [uiKey] = PAGE.keysOf('ui');
  return {
    options: {
      ...base,
      errorData: inCode.errorData ?? (settings.profiles.includes('dev') ? 'rootCause' : base.errorData),
      ...REPORTS.overrides(source),
      properties: { ...base.properties, ...Object.fromEntries(properties) },
      ui:
        PAGE.overrides(source).ui ??
        inCode.ui ??
        problems.attempt(uiKey, () => showsDevPage(settings, uiKey, loggerOf(app, 'health'))) ??
        false,
      logger: adaptLogger(inCode.logger ?? loggerOf(app, 'health')),
    },
    whileStarting: PROBES.read(source),
    contributed: !CHECKS.get('ownOnly', source),
  };
}

export function isEnabled(app: App, id: string): boolean {
  return CHECKS.get('enabled', { settings: app.get(Settings), names: { id } });
}
