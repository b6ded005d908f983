import { Problems, parse, readSetting, type Settings, TenonError } from '@tenon/core';
import { histogramKind } from './kinds/histogram.js';
import type { MetricsModuleOptions } from './module.js';
import { type Labels, labelsOf } from './names.js';

/** The options with the settings on top. */
export function withSettings(options: MetricsModuleOptions, settings: Settings): MetricsModuleOptions {
  const problems = new Problems();
  const read = <T>(key: string, convert: (text: string) => T): T | undefined =>
    problems.attempt(key, () => readSetting(settings, key, convert));
  const merged = {
    ...options,
    appName: settings.get('mp.metrics.appName') ?? settings.get('mp.metrics.defaultAppName') ?? options.appName,
    tags: { ...options.tags, ...read('mp.metrics.tags', parseTags) },
    maxSeries: read('tenon.metrics.max-series', parse.int) ?? options.maxSeries,
    runtime: read('tenon.metrics.runtime.enabled', parse.boolean) ?? options.runtime,
    rest: read('tenon.metrics.rest.enabled', parse.boolean) ?? options.rest,
  };
  problems.throwIfAny();
  return merged;
}

function parseTags(text: string): Labels {
  const pairs = text.split(/(?<!\\),/).map((pair) => {
    const [name = '', value, ...rest] = pair.split(/(?<!\\)=/).map((part) => part.trim());
    if (!value || rest.length > 0) {
      throw new TenonError('TENON_BAD_VALUE', 'The value must be name=value pairs, with \\, and \\= inside a value.');
    }
    return [name, value.replace(/\\([,=])/g, '$1')];
  });
  return labelsOf(Object.fromEntries(pairs), histogramKind.reservedTags);
}
