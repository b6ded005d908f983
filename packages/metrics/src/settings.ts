import { Problems, parse, type Settings, TenonError } from '@tenon/core';
import { settingsTable } from '@tenon/core/support';
import { badOption } from './errors.js';
import { histogramKind } from './kinds/histogram.js';
import type { MetricsModuleOptions } from './module.js';
import { type Labels, labelsOf } from './names.js';

export const LABELS = settingsTable('mp.metrics.', {
  tags: {
    type: parseTags,
    option: (given) => labelsOf(given as Labels, histogramKind.reservedTags),
    about:
      'Labels to add to every sample. The key holds pairs such as `zone=north,tier=web`. Inside a value, write a comma as `\\,` and an equals sign as `\\=`.',
  },
  appName: {
    key: ['appName', 'defaultAppName'],
    type: String,
    option: (given) => (given ? String(given) : undefined),
    about: 'The value of the label `mp_app` on every sample.',
  },
});

export const COLLECTING = settingsTable('tenon.metrics.', {
  maxSeries: {
    type: parse.int,
    option: requireMaxSeries,
    default: 2000,
    about:
      'How many combinations of tag values one metric name may have in a scope. Further combinations share one series.',
  },
  runtime: {
    key: 'runtime.enabled',
    type: parse.boolean,
    option: Boolean,
    default: true,
    about: '`false` leaves out the built-in metrics of memory, CPU, garbage collection and the event loop.',
  },
});

export const IN_AN_APP = settingsTable('tenon.metrics.', {
  rest: {
    key: 'rest.enabled',
    type: parse.boolean,
    option: Boolean,
    default: false,
    about:
      "`true` adds MicroProfile's `REST.request` timer and error counter for each endpoint. Only the `metrics()` module has this option.",
  },
});

/** The options with the settings on top. */
export function withSettings(options: MetricsModuleOptions, settings: Settings): MetricsModuleOptions {
  const problems = new Problems();
  const source = { settings, options, problems };
  const { tags, ...set } = { ...LABELS.overrides(source), ...COLLECTING.overrides(source), ...IN_AN_APP.read(source) };
  problems.throwIfAny();
  return { ...options, ...set, tags: { ...options.tags, ...tags } };
}

function requireMaxSeries(given: unknown): number {
  if (Number.isInteger(given) && Number(given) >= 1) return Number(given);
  throw badOption('"maxSeries" must be a whole number from 1.');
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
