import { type App, Authenticator, Logger, type Problems, parse, readSetting, Settings } from '@tenon/core';
import { showsDevPage } from '@tenon/core/support';
import { requireOneOf, requireTimeout } from './errors.js';
import { ERROR_DATA } from './failure.js';
import { type HealthOptions, type ResolvedOptions, requireProperty, resolveOptions, STATUSES } from './options.js';
import type { HealthStatus } from './result.js';

export interface HealthSettings {
  readonly options: ResolvedOptions;
  /** What the two probes answer while the app starts. */
  readonly whileStarting: { readonly readiness: HealthStatus; readonly startup: HealthStatus };
  /** Whether the checks that other modules contribute are wanted. */
  readonly contributed: boolean;
}

const PROPERTY_PREFIX = 'io.smallrye.health.additional.property.';
const UI_KEY = 'health.ui.enabled';

const parseStatus = (text: string): HealthStatus => requireOneOf(STATUSES, text.trim().toUpperCase());

/** Settings outrank the options in code. What is wrong goes to `problems`, and its default stands in. */
export function readSettings(app: App, inCode: HealthOptions, problems: Problems): HealthSettings {
  const settings = app.get(Settings);
  const read = <T>(key: string, convert: (text: string) => T): T | undefined =>
    problems.attempt(key, () => readSetting(settings, key, convert));
  const auth = inCode.auth ?? ((inCode.access ?? 'permitAll') === 'permitAll' ? undefined : app.get(Authenticator));
  const base = problems.attempt('health()', () => resolveOptions({ ...inCode, auth })) ?? resolveOptions({});
  const properties = [...settings.keys()]
    .filter((key) => key.startsWith(PROPERTY_PREFIX))
    .flatMap((key) => {
      const name = key.slice(PROPERTY_PREFIX.length);
      return read(key, (text) => [[name, requireProperty(name, text)]]) ?? [];
    });
  const timeout = read('io.smallrye.health.timeout.seconds', (text) => requireTimeout(parse.number(text) * 1000));
  const errorData = read('io.smallrye.health.uncheckedExceptionDataStyle', (text) =>
    requireOneOf(ERROR_DATA, text.trim()),
  );
  return {
    options: {
      ...base,
      timeout: timeout ?? base.timeout,
      errorData: errorData ?? inCode.errorData ?? (settings.profiles.includes('dev') ? 'rootCause' : 'none'),
      emptyStatus: read('io.smallrye.health.emptyChecksOutcome', parseStatus) ?? base.emptyStatus,
      defaultGroup: read('io.smallrye.health.defaultHealthGroup', (text) => text.trim()) ?? base.defaultGroup,
      properties: { ...base.properties, ...Object.fromEntries(properties) },
      ui:
        read(UI_KEY, parse.boolean) ??
        inCode.ui ??
        problems.attempt(UI_KEY, () => showsDevPage(settings, UI_KEY)) ??
        false,
      logger: inCode.logger ?? app.get(Logger),
    },
    whileStarting: {
      readiness: read('mp.health.default.readiness.empty.response', parseStatus) ?? 'DOWN',
      startup: read('mp.health.default.startup.empty.response', parseStatus) ?? 'DOWN',
    },
    contributed: !read('mp.health.disable-default-procedures', parse.boolean),
  };
}

export function isEnabled(app: App, id: string): boolean {
  return readSetting(app.get(Settings), `io.smallrye.health.check.${id}.enabled`, parse.boolean) ?? true;
}
