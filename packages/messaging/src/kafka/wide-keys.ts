import { type Logger, Problems, type Settings, type StartupError } from '@tenon/core';
import { variableOf } from '@tenon/core/support';
import { attributesOf, namesIn } from '../connectors/attributes.js';
import { isReadAs, nearestName } from '../connectors/spelling.js';
import type { ConnectorChannel } from '../connectors/types.js';
import { KAFKA_CHANNEL, KAFKA_CLUSTER, KAFKA_INCOMING, KAFKA_OUTGOING, KAFKA_WIDE } from './attributes.js';

/** These say where one channel's records go. Apps often have a `kafka.topic` of their own, which must not redirect it. */
const OWN_ONLY = ['topic', 'topics', 'pattern', 'key', 'partition'];
const OF_CHANNELS = [...new Set(namesIn(KAFKA_CHANNEL, KAFKA_INCOMING, KAFKA_OUTGOING))].filter(
  (name) => !OWN_ONLY.includes(name),
);
/** Kubernetes sets these variables in every pod beside a service whose name begins with `kafka`. */
const SERVICE_LINK = /_(PORT(_\d+_[A-Z]{3,4}(_[A-Z]+)?)?|SERVICE_(HOST|PORT\w*))$/;
const SILENT: Logger = { debug() {}, info() {}, warn() {}, error() {} };

type Values = Readonly<Record<string, string>>;

/** @param problems gets what cannot be read, as for an expression that refers to itself. Without it, that is thrown. */
export function wideValuesOf(settings: Settings, names: readonly string[], problems?: Problems): Values {
  const textOf = (attribute: string) => KAFKA_WIDE.get('<attribute>', { settings, problems, names: { attribute } });
  return Object.fromEntries(names.flatMap((name) => [textOf(name) ?? []].flat().map((value) => [name, value])));
}

/**
 * Reads a channel whose attributes fall back to `kafka.<attribute>`. Such keys also serve other Kafka clients, so one
 * that would fail the start is left out, with a warning.
 *
 * @param read is tried more than once, and so must do nothing but read.
 */
export function readWithWideKeys<T>(channel: ConnectorChannel, read: (channel: ConnectorChannel) => T): T {
  let values = channel.shared('kafka keys', () => readWideKeys(channel));
  for (const name of Object.keys(values)) {
    const { [name]: _, ...others } = values;
    const remaining = faultsOf(channel, others, read);
    const fault = faultsOf(channel, values, read).find((one) => !remaining.includes(one));
    if (fault === undefined) continue;
    channel.logger.warn(`"kafka.${name}" has no effect on this channel, since it does not fit. ${fault}`);
    values = others;
  }
  return read({ ...channel, attributes: channel.attributes.withDefaults(values) });
}

function faultsOf(channel: ConnectorChannel, values: Values, read: (channel: ConnectorChannel) => unknown): string[] {
  const problems = new Problems();
  const attributes = attributesOf({
    channel: channel.name,
    settings: { ...channel.settings, get: (name) => channel.attributes.get(name) ?? values[name] },
    problems,
    secrets: new Set(),
    prefixesOf: () => [''],
    names: () => [],
  });
  read({ ...channel, attributes, logger: SILENT });
  return linesOf(problems);
}

function linesOf(problems: Problems): string[] {
  try {
    problems.throwIfAny();
    return [];
  } catch (error) {
    return (error as StartupError).problems.map(({ where, message }) => `${where}: ${message}`);
  }
}

function readWideKeys(channel: ConnectorChannel): Values {
  const problems = new Problems();
  const values = wideValuesOf(channel.settings, OF_CHANNELS, problems);
  for (const line of linesOf(problems)) channel.logger.warn(`A key has no effect, since it cannot be read. ${line}`);
  warnOfUnread(channel);
  return values;
}

function warnOfUnread({ settings, logger }: ConnectorChannel): void {
  const known = [...namesIn(KAFKA_CLUSTER), ...OF_CHANNELS];
  const keys = new Set(settings.keys());
  const isSet = (name: string): boolean => name in wideValuesOf(settings, [name], new Problems());
  for (const key of [...keys].filter((one) => one.startsWith(KAFKA_WIDE.prefix))) {
    const name = key.slice(KAFKA_WIDE.prefix.length);
    if (isReadAs(name, known, isSet) || (keys.has(variableOf(key)) && SERVICE_LINK.test(variableOf(key)))) continue;
    const nearest = nearestName(name, known);
    const guess = nearest
      ? `Did you mean "kafka.${nearest}"?`
      : 'Give a property of the driver in kafka({ driverOptions }).';
    logger.warn(`"${key}" has no effect on channels. ${OWN_ONLY.includes(name) ? 'Set it for each channel.' : guess}`);
  }
}
