import { type Token, token } from '@tenon/core';

export type Qos = 0 | 1 | 2;

export type Version = '3.1.1' | '5';

/** The properties of a message, which only MQTT 5 has. */
export interface MqttProperties {
  /** Names and values of your own. A name that is there several times has a list. */
  readonly userProperties?: Readonly<Record<string, string | readonly string[]>> | undefined;
  /** The media type of the payload, such as `application/json`. */
  readonly contentType?: string | undefined;
  /** The topic on which the sender awaits an answer. */
  readonly responseTopic?: string | undefined;
  /** What that answer is to carry, so that the sender knows it. */
  readonly correlationData?: Uint8Array | undefined;
  /** The seconds for which the broker keeps it undelivered. By default there is no limit. */
  readonly messageExpiryInterval?: number | undefined;
}

/** How a received message was published, and with MQTT 5 its properties. */
export interface IncomingMqttMetadata extends MqttProperties {
  /** The topic that it was published to, and not the channel's filter. */
  readonly topic: string;
  readonly qos: Qos;
  /** Whether the broker had kept it from before the subscription. */
  readonly retain: boolean;
  /** Whether the broker has tried to deliver it before. */
  readonly duplicate: boolean;
}

/** The token under which a message from MQTT has its topic, flags and properties. */
export const IncomingMqttMetadata: Token<IncomingMqttMetadata> = token('IncomingMqttMetadata');

/** Overrides the channel's attributes for one message, and gives its properties. */
export interface OutgoingMqttMetadata extends MqttProperties {
  readonly topic?: string | undefined;
  readonly qos?: Qos | undefined;
  readonly retain?: boolean | undefined;
}

/** The token for `withMetadata` that sets the topic, QoS, retain flag and properties of one MQTT message. */
export const OutgoingMqttMetadata: Token<OutgoingMqttMetadata> = token('OutgoingMqttMetadata');
