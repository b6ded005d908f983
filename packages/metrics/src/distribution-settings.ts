import { type Logger, parse, type Settings } from '@tenon/core';
import { keyTable, variableOf } from '@tenon/core/support';
import { isBucket, isPercentile } from './kinds/histogram.js';
import type { StoreOptions } from './store.js';

export const DISTRIBUTION = keyTable('mp.metrics.distribution.', {
  percentiles: {
    type: entriesOf,
    default: '',
    about:
      'The percentiles that histograms and timers report, by metric name, such as `orders.*=0.5,0.99;cache.size=`. A name with no values reports none. Setting the whole key to an empty value turns percentiles off for all metrics.',
  },
  'histogram.buckets': {
    type: entriesOf,
    default: '',
    about:
      'The upper bounds of histogram buckets, by metric name, such as `order.size=1,10,100`. A metric with buckets reports no percentiles.',
  },
  'timer.buckets': {
    type: entriesOf,
    default: '',
    about: 'The upper bounds of timer buckets, by metric name, such as `Queue.*=50ms,1s,2m`.',
  },
});

interface Rule {
  readonly pattern: string;
  readonly values: readonly number[];
}

/** Reads the `mp.metrics.distribution.*` keys, once. */
export function readDistribution(settings: Settings, logger: Logger): StoreOptions['distributionOf'] {
  function rulesOf(
    name: keyof typeof DISTRIBUTION.rows,
    convert: (text: string) => number,
    isValid: (value: number) => boolean,
  ): Rule[] {
    const [key] = DISTRIBUTION.keysOf(name);
    const skip = (value: string): [] => {
      logger.warn({ key, value }, 'An invalid value of a setting is skipped');
      return [];
    };
    return DISTRIBUTION.get(name, { settings }).flatMap((entry) => {
      const [, pattern, list = ''] = /^([^=]+)=(.*)$/s.exec(entry) ?? [];
      if (!pattern) return skip(entry);
      const values = parse.list(list).flatMap((text) => (isValid(convert(text)) ? convert(text) : skip(text)));
      return { pattern: pattern.trim(), values };
    });
  }

  const percentiles = isSetEmpty(settings, DISTRIBUTION.keysOf('percentiles')[0])
    ? [{ pattern: '*', values: [] }]
    : rulesOf('percentiles', decimal, isPercentile);
  const histogramBuckets = rulesOf('histogram.buckets', decimal, isBucket);
  const timerBuckets = rulesOf('timer.buckets', milliseconds, isBucket);

  return (type, name) => {
    const chosen = {
      percentiles: valuesFor(percentiles, name),
      buckets: valuesFor(type === 'timer' ? timerBuckets : histogramBuckets, name),
    };
    return Object.fromEntries(Object.entries(chosen).filter(([, values]) => values));
  };
}

function entriesOf(text: string): string[] {
  return text.split(';').filter((entry) => entry.trim());
}

function valuesFor(rules: readonly Rule[], name: string): Rule['values'] | undefined {
  const matches = ({ pattern }: Rule): boolean =>
    pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
  return rules.findLast(matches)?.values;
}

const decimal = (text: string): number => (/^[\d.e+-]+$/i.test(text) ? Number(text) : Number.NaN);

const milliseconds = (text: string): number => (/^\d{1,15}(ms|s|m|h)?$/.test(text) ? parse.duration(text) : Number.NaN);

/** An empty value reads as none, but its key is still listed, perhaps as an environment variable spells it. */
function isSetEmpty(settings: Settings, key: string): boolean {
  return (
    settings.get(key) === undefined && [...settings.keys()].some((listed) => variableOf(listed) === variableOf(key))
  );
}
