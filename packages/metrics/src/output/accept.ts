export type Format = 'text' | 'openMetrics' | 'json';

/** In the order that breaks a tie. */
const MEDIA_TYPES: Readonly<Record<Format, string>> = {
  text: 'text/plain',
  openMetrics: 'application/openmetrics-text',
  json: 'application/json',
};

interface Range {
  readonly type: string;
  readonly quality: number;
}

/**
 * The best of the offered formats. Of a range's parameters only OpenMetrics's version counts, since each Prometheus
 * release adds new ones, which a general negotiator would take for a mismatch.
 */
export function negotiate(accept: string | undefined, offered: readonly Format[]): Format | undefined {
  const ranges = (accept?.trim() || '*/*').toLowerCase().split(',').flatMap(rangeOf);
  const rated = offered.map((format) => ({ format, ...rate(MEDIA_TYPES[format], ranges) }));
  const admitted = rated.filter(({ quality }) => quality > 0);
  return admitted.sort((a, b) => b.quality - a.quality || a.vagueness - b.vagueness)[0]?.format;
}

function rangeOf(text: string): Range[] {
  const [type = '', ...parameters] = text.replace(/[\s"]/g, '').split(';');
  const parameter = (name: string): string | undefined =>
    parameters.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
  if (type === MEDIA_TYPES.openMetrics && (parameter('version') ?? '1.0.0') !== '1.0.0') return [];
  return [{ type, quality: Number(parameter('q') ?? 1) || 0 }];
}

/** The most specific ranges that fit decide. */
function rate(mediaType: string, ranges: readonly Range[]): { quality: number; vagueness: number } {
  for (const [vagueness, wanted] of [mediaType, mediaType.replace(/\/.*/, '/*'), '*/*'].entries()) {
    const qualities = ranges.filter(({ type }) => type === wanted).map(({ quality }) => quality);
    if (qualities.length > 0) return { quality: qualities.reduce((a, b) => Math.max(a, b)), vagueness };
  }
  return { quality: 0, vagueness: 0 };
}
