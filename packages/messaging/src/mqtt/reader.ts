import { ByteCollector } from '@tenon/core/support';
import { brokerError } from '../errors.js';
import type { IncomingMqttMetadata, Qos } from './metadata.js';

const [CONNACK, PUBLISH, PUBREL] = [2, 3, 6];
/** Only a PUBLISH is ever long. */
const LONGEST_OTHER_PACKET = 1024;

export interface Publication {
  readonly metadata: IncomingMqttMetadata;
  /** 0 at QoS 0. */
  readonly id: number;
  readonly size: number;
  /** Missing if it is too large for every channel. It is then passed over without being held. */
  readonly payload: Buffer | undefined;
}

export interface Receiver {
  readonly largestPayload: number;
  accepted(isResumed: boolean): void;
  published(publication: Publication): void;
  released(id: number): void;
}

/**
 * Takes incoming messages out of what a broker sends, and leaves the other packets to the driver. The driver confirms
 * QoS 2 before the consumer has seen it, and can delay QoS 1 only by reading nothing else, not even the answers to
 * what that consumer sends.
 */
export class Reader {
  readonly #receiver: Receiver;
  /** The start of a packet, which is looked at again once `#missing` more bytes have come. */
  readonly #held = new ByteCollector();
  #missing = 0;
  #skipping = 0;
  #isAccepted = false;

  constructor(receiver: Receiver) {
    this.#receiver = receiver;
  }

  /** @returns the whole packets that are for the driver. */
  read(chunk: Buffer): Buffer[] {
    const others: Buffer[] = [];
    let bytes = chunk;
    if (this.#missing > 0) {
      this.#held.add(chunk);
      this.#missing -= chunk.length;
      if (this.#missing > 0) return others;
      bytes = this.#held.take();
    }
    let offset = this.#skipping;
    while (offset < bytes.length) {
      const end = this.#readPacket(bytes, offset, others);
      if (end === undefined) this.#held.add(bytes.subarray(offset));
      offset = end ?? bytes.length;
    }
    this.#skipping = offset - bytes.length;
    return others;
  }

  /** @returns where the packet ends, or nothing if more of it is needed. */
  #readPacket(bytes: Buffer, start: number, others: Buffer[]): number | undefined {
    let [body, length] = [start + 1, 0];
    for (let shift = 0, digit = 0x80; digit >= 0x80; shift += 7) {
      if (shift > 21) malformed();
      if (this.#lacks(bytes, body + 1)) return undefined;
      digit = bytes[body++] as number;
      length += (digit & 0x7f) << shift;
    }
    const header = bytes[start] as number;
    const [type, end] = [header >> 4, body + length];
    if (!this.#isAccepted && type !== CONNACK) malformed();
    if (type === PUBLISH) return this.#readPublish(bytes, header, body, end);
    if (length > LONGEST_OTHER_PACKET || ((type === CONNACK || type === PUBREL) && length !== 2)) malformed();
    if (this.#lacks(bytes, end)) return undefined;
    if (type === CONNACK && bytes[body + 1] === 0) {
      this.#isAccepted = true;
      this.#receiver.accepted(bytes[body] === 1);
    }
    if (type === PUBREL) this.#receiver.released(bytes.readUInt16BE(body));
    else others.push(bytes.subarray(start, end));
    return end;
  }

  #readPublish(bytes: Buffer, header: number, body: number, end: number): number | undefined {
    if (this.#lacks(bytes, body + 2)) return undefined;
    const qos = (header >> 1) & 3;
    const topicEnd = body + 2 + bytes.readUInt16BE(body);
    const payloadStart = qos > 0 ? topicEnd + 2 : topicEnd;
    if (qos === 3 || payloadStart > end) malformed();
    const size = end - payloadStart;
    const isWanted = size <= this.#receiver.largestPayload;
    if (this.#lacks(bytes, isWanted ? end : payloadStart)) return undefined;
    const topic = bytes.toString('utf8', body + 2, topicEnd);
    this.#receiver.published({
      metadata: { topic, qos: qos as Qos, retain: (header & 1) > 0, duplicate: (header & 8) > 0 },
      id: qos > 0 ? bytes.readUInt16BE(topicEnd) : 0,
      size,
      payload: isWanted ? bytes.subarray(payloadStart, end) : undefined,
    });
    return end;
  }

  #lacks(bytes: Buffer, end: number): boolean {
    this.#missing = end - bytes.length;
    return this.#missing > 0;
  }
}

function malformed(): never {
  throw brokerError('The server does not speak MQTT 3.1.1. Check "port" and "ssl".');
}
