import { basename } from 'node:path';
import { read } from '../support/repository.js';
import { linkTo, markdownOf, packagesCoreFirst, spansOf, type Table, tablesOfPackage } from './markdown.js';

type Row = [keys: string[], byDefault: string, meaning: string];

interface Section {
  /** What the keys of a table start with, by its heading, where only the prose says so. */
  prefixes?: Record<string, string>;
  /** The pages whose tables list no keys, or none in a form that can be copied. */
  skip?: RegExp;
  /** The keys that the package's docs describe in prose, by the page and heading that do. */
  more?: Record<string, Row[]>;
}

const policy = (name: string, parameters: string): Row => [
  ['enabled', ...parameters.split(' ').filter(Boolean)].map((parameter) => `${name}/${parameter}`),
  '',
  '',
];
const client = (names: string, meaning: string): Row => [
  names.split(' ').map((name) => `<contract>/mp-rest/${name}`),
  '',
  meaning,
];

const SECTIONS: Record<string, Section> = {
  config: {
    skip: /docs\//,
    more: {
      'docs/secrets.md': [
        [['smallrye.config.secret-handler.aes-gcm-nopadding.encryption-key'], '', 'Decrypts encrypted values.'],
      ],
    },
  },
  data: { prefixes: { 'Options and keys': 'datasource.' } },
  'fault-tolerance': {
    skip: /keys\.md/,
    more: {
      'README.md#Policies': [
        policy('Fallback', 'fallbackMethod applyOn skipOn'),
        policy('Retry', 'maxRetries delay delayUnit jitter jitterDelayUnit maxDuration durationUnit retryOn abortOn'),
        policy('ExponentialBackoff', 'factor maxDelay maxDelayUnit'),
        policy('FibonacciBackoff', 'maxDelay maxDelayUnit'),
        policy('CustomBackoff', ''),
        policy('RetryWhen', ''),
        policy('BeforeRetry', 'methodName'),
        policy('Hedge', 'delay delayUnit maxHedges'),
        policy('CircuitBreaker', 'requestVolumeThreshold failureRatio delay delayUnit successThreshold failOn skipOn'),
        policy('RateLimit', 'value window windowUnit minSpacing minSpacingUnit type'),
        policy('Timeout', 'value unit'),
        policy('Bulkhead', 'value waitingTaskQueue min max'),
      ],
      'docs/keys.md': [
        [['MP_Fault_Tolerance_NonFallback_Enabled', 'smallrye.faulttolerance.enabled'], '', 'All but Fallback.'],
        [['MP_Fault_Tolerance_Metrics_Enabled', 'smallrye.faulttolerance.metrics.enabled'], '', 'The metrics.'],
        [['smallrye.faulttolerance.<owner>.<policy>.<parameter>'], '', "SmallRye's spelling of a policy's key."],
      ],
    },
  },
  graphql: {
    more: {
      'SPEC.md': [
        [['mp.graphql.exceptionsWhiteList'], '', 'The former name of `mp.graphql.showErrorMessage`.'],
        [['mp.graphql.exceptionsBlackList'], '', 'The former name of `mp.graphql.hideErrorMessage`.'],
      ],
    },
  },
  health: {
    more: {
      'README.md#Options and keys': [
        [['project.stage'], '`production`', 'Any other value turns on the health page and Swagger UI.'],
      ],
    },
  },
  jwt: {
    more: {
      'docs/keys.md#Several issuers': [
        [
          'issuer publickey publickey.location publickey.algorithm discovery audiences path.groups'
            .split(' ')
            .map((key) => `tenon.jwt.issuers.<name>.${key}`),
          '',
          'A further issuer.',
        ],
      ],
    },
  },
  messaging: {
    more: {
      'docs/kafka.md#Attributes of all channels': [
        [['kafka.<attribute>'], '', 'For all Kafka channels: `bootstrap.servers`, and the login and TLS attributes.'],
      ],
    },
  },
  'rest-client': {
    more: {
      'README.md#Options and keys': [
        client('url uri', 'The address, or several. `uri` wins.'),
        client('connectTimeout readTimeout maxResponseSize', 'The limits of a call.'),
        client('queryParamStyle followRedirects proxyAddress', 'How a request is sent.'),
        client('trustStore trustStoreType hostnameVerifier', 'Which servers are trusted.'),
        client('keyStore keyStoreType keyStorePassword', "The client's certificate."),
        client('providers providers/<provider>/priority', 'Further providers, and their order.'),
        [['microprofile.rest.client.disable.default.mapper'], '', 'Lets a status of 400 or more resolve.'],
      ],
      'docs/headers.md': [
        [['org.eclipse.microprofile.rest.client.propagateHeaders'], '', 'The headers that clients pass on.'],
      ],
    },
  },
  store: { prefixes: { 'Options and keys': 'one.microstream.' } },
  tracing: { prefixes: { OTLP: 'otel.exporter.otlp.', 'HTTP spans': 'otel.instrumentation.http.' } },
};

/** The start of a key, what may stand in its place, and why. */
export const OTHER_PREFIXES = [
  ['datasource.', 'datasource.<name>.', 'A further data source'],
  ['one.microstream.', 'tenon.store.<name>.', 'A further store'],
  ['otel.exporter.otlp.', 'otel.exporter.otlp.traces.', 'Traces only'],
  ['<Policy>/', '<Class>/<Policy>/', 'A policy on a class, or of a guard'],
  ['<Policy>/', '<Class>/<method>/<Policy>/', "A policy on a method, or on a REST client's endpoint"],
] as const;

export const EVERY_CONNECTOR = 'Every connector';

const INTRODUCTION = `# Config keys

<!-- Generated from the packages' docs. CONTRIBUTING.md has the command. -->

These are the keys that Tenon's modules read. They come from the [sources](../packages/config/README.md#sources) of \`config()\`, and without it only from the app's \`defaults\`. As an environment variable, \`server.base-path\` is \`SERVER_BASE_PATH\`. A key outranks the option of the same meaning in the code.

A test compares this page with the keys that the modules ask for as an app starts. A word in angle brackets stands for a name of yours, and some keys take a longer prefix:

${markdownOf(
  ['In place of', 'Write', 'For'],
  OTHER_PREFIXES.map(([usual, other, purpose]) => [`\`${usual}\``, `\`${other}\``, purpose]),
)}`;

function rowsOf(table: Table, { prefixes = {} }: Section): Row[] {
  const at = (name: RegExp) => table.columns.findIndex((column) => name.test(column));
  const keyAt = at(/^Key\b/);
  const prefix = spansOf(table.columns[keyAt])[0] ?? prefixes[table.heading] ?? '';
  return table.rows.flatMap((cells): Row[] => {
    const written = spansOf(cells[keyAt] === 'the same' ? cells[at(/^Option/)] : cells[keyAt]);
    const keys = written.filter((key) => !key.endsWith('*')).map((key) => prefix + key);
    const [byDefault = '', meaning = ''] = [cells[at(/^Default/)], cells[at(/^(Meaning|Counts)/)]];
    return keys.length > 0 ? [[keys, byDefault, meaning]] : [];
  });
}

function tableOf(rows: Row[]) {
  const lines = rows.map(([keys, ...others]) => [keys.map((key) => `\`${key}\``).join(', '), ...others]);
  const withoutEmptyColumns = (cells: string[]) => cells.filter((_, index) => lines.some((line) => line[index]));
  return markdownOf(withoutEmptyColumns(['Key', 'Default', 'Meaning']), lines.map(withoutEmptyColumns));
}

function blocksOf(name: string, section: Section = {}) {
  const tables = tablesOfPackage(name).filter(({ page }) => !section.skip?.test(page));
  const copied = tables.map((table) => ({ link: linkTo(table), rows: rowsOf(table, section) }));
  const added = Object.entries(section.more ?? {}).map(([target, rows]) => {
    const [page, heading] = `packages/${name}/${target}`.split('#') as [string, string?];
    return { link: linkTo({ page, heading: heading ?? /^# (.*)/.exec(read(page))![1]! }), rows };
  });
  const blocks = new Map<string, Row[]>();
  for (const { link, rows } of [...copied, ...added]) blocks.set(link, [...(blocks.get(link) ?? []), ...rows]);
  return [...blocks].flatMap(([link, rows], index, all) => {
    // A README may repeat the main keys of a guide.
    const later = all.slice(index + 1).flatMap(([, others]) => others.flatMap(([keys]) => keys));
    const own = rows.filter(([keys]) => !keys.every((key) => later.includes(key)));
    return own.length > 0 ? [`From ${link}:`, tableOf(own)] : [];
  });
}

/** A connector's attributes stand under the name of its page, and those of all connectors under the README's. */
function attributeBlocks() {
  const tables = tablesOfPackage('messaging').filter(({ columns }) =>
    /^(Attribute.*|Incoming|Outgoing),Default/.test(columns.join()),
  );
  const pages = new Set(tables.map(({ page }) => page));
  return [...pages].flatMap((page) => [
    `### ${page.endsWith('README.md') ? EVERY_CONNECTOR : basename(page, '.md')}`,
    ...new Set(
      tables
        .filter((table) => table.page === page)
        .flatMap((table) => [`From ${linkTo(table)}:`, markdownOf(table.columns, table.rows)]),
    ),
  ]);
}

/** The text of docs/config-keys.md. */
export function configKeysPage() {
  const sections = packagesCoreFirst.flatMap((name) => {
    const blocks = [...blocksOf(name, SECTIONS[name]), ...(name === 'messaging' ? attributeBlocks() : [])];
    return blocks.length > 0 ? [`## ${name}`, ...blocks] : [];
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
