import { type Attributes, readerOf } from '../connectors/attributes.js';
import type { ConnectorChannel } from '../connectors/types.js';
import { PULSAR_CHANNEL } from './attributes.js';
import type { PulsarOptions } from './options.js';

/** The channel's attributes, over the sets that it names. */
export function withConfigurations(
  { attributes }: ConnectorChannel,
  role: 'producer' | 'consumer',
  { configurations = {} }: PulsarOptions,
): Attributes {
  return ([`${role}-configuration`, 'client-configuration'] as const).reduce((layered, attribute) => {
    const name = readerOf(attributes, PULSAR_CHANNEL)(attribute);
    if (name === undefined) return layered;
    if (Object.hasOwn(configurations, name)) return layered.withDefaults(configurations[name] ?? {});
    const known = Object.keys(configurations).join(', ') || 'none';
    attributes.refuse(attribute, `There is no such set in pulsar({ configurations }), which has: ${known}.`);
    return layered;
  }, attributes);
}
