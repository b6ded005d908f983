import { namesIn } from './connectors/attributes.js';
import type { Connector } from './connectors/types.js';
import { PULSAR_CHANNEL, PULSAR_INCOMING, PULSAR_OUTGOING } from './pulsar/attributes.js';
import type { PulsarOptions } from './pulsar/options.js';
import { sinkOf } from './pulsar/sink.js';
import { sourceOf } from './pulsar/source.js';
import { object, requireOptions } from './wiring/options.js';

export { IncomingPulsarMetadata, OutgoingPulsarMetadata } from './pulsar/metadata.js';
export type { PulsarOptions, PulsarSchema } from './pulsar/options.js';

/** The connector `pulsar`. It needs the package `pulsar-client`, and has to be listed only to be given options. */
export function pulsar(options: PulsarOptions = {}): Connector {
  requireOptions(options, { configurations: object, schemas: object, driver: object, driverOptions: object });
  return {
    name: 'pulsar',
    attributeNames: {
      incoming: namesIn(PULSAR_CHANNEL, PULSAR_INCOMING),
      outgoing: namesIn(PULSAR_CHANNEL, PULSAR_OUTGOING),
    },
    incoming: (channel) => sourceOf(channel, options),
    outgoing: (channel) => sinkOf(channel, options),
  };
}
