import { indexOf, markdownOf, packagesCoreFirst } from './markdown.js';
import { blocksIn, keysOf } from './markers.js';

export const PAGE = 'docs/config-keys.md';

/** The start of a key, what may stand in its place, and why. */
export const OTHER_PREFIXES = [
  ['datasource.', 'datasource.<name>.', 'A further data source'],
  ['mp.messaging.incoming.', 'mp.messaging.outgoing.', 'An outgoing channel'],
  ['mp.messaging.incoming.<channel>.', 'mp.messaging.connector.<connector>.', 'All channels of a connector'],
  ['one.microstream.', 'tenon.store.<name>.', 'A further store'],
  ['otel.exporter.otlp.', 'otel.exporter.otlp.traces.', 'Traces only'],
  ['otel.exporter.otlp.', 'otel.exporter.otlp.metrics.', 'Metrics only'],
  ['otel.exporter.otlp.', 'otel.exporter.otlp.logs.', 'Logs only'],
  ['<Policy>/', '<Class>/<Policy>/', 'A policy on a class, or of a guard'],
  ['<Policy>/', '<Class>/<method>/<Policy>/', "A policy on a method, or on a REST client's endpoint"],
] as const;

const INTRODUCTION = `# Config keys

<!-- Generated from the packages' tables of settings. CONTRIBUTING.md has the command. -->

This is an index of the configuration keys that Tenon's modules read. Search for a key, and follow the link beside it to its meaning and default.

With the [\`config()\` module](../packages/config/README.md), keys come from files, environment variables and other sources. Without it, they come only from the \`defaults\` that you give to \`createApp\`. As an environment variable, \`server.base-path\` is \`SERVER_BASE_PATH\`. If a key and an option in the code set the same thing, the key wins.

A word in angle brackets stands for a name of yours. Some keys also work with another prefix:

${markdownOf(
  ['In place of', 'Write', 'For'],
  OTHER_PREFIXES.map(([usual, other, purpose]) => [`\`${usual}\``, `\`${other}\``, purpose]),
)}`;

/** The text of docs/config-keys.md. */
export function configKeysPage() {
  const sections = packagesCoreFirst.flatMap((name) => {
    const tables = ['Keys', 'Attributes of a channel'].flatMap((column) => {
      const entries = blocksIn(name)
        .filter(({ isAttributes }) => isAttributes === (column !== 'Keys'))
        .map((block) => ({ ...block, names: keysOf(block) }));
      return entries.some(({ names }) => names.length > 0) ? indexOf(column, entries) : [];
    });
    return tables.length > 0 ? [`## ${name}`, ...tables] : [];
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
