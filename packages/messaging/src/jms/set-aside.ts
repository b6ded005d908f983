import type { Logger } from '@tenon/core';
import { brokerError, textOf } from '../errors.js';
import type { JmsDelivery } from './delivery.js';
import type { Session } from './session.js';

/**
 * Gives what leaves a message whole with the broker, so that the channel can go on. That throws once the messages which
 * stay unacknowledged fill the window, since the broker would then send nothing more.
 */
export function createSetAside(window: number, logger: Logger): (delivery: JmsDelivery) => void {
  const usedBy = new WeakMap<Session, number>();

  return (delivery) => {
    const { session, error: err, headers, isKept } = delivery;
    const fields = { err, messageId: delivery.metadata.messageId };
    if (session.keepsNacked) {
      const fate = isKept ? "is left to the broker's own dead letters" : 'is not stored, so the broker may drop it';
      logger.warn(fields, `A message without a body was refused, and ${fate}`);
      return delivery.answer('NACK');
    }
    // Artemis counts kibibytes, and other brokers count messages.
    const used = (usedBy.get(session) ?? 0) + Math.ceil(Buffer.byteLength(JSON.stringify(headers)) / 1024);
    usedBy.set(session, used);
    if (used >= window) {
      const fix = 'Move them away at the broker, or raise "buffer-size".';
      throw brokerError(`Messages that were set aside fill the channel's buffer. ${fix} ${textOf(err)}`);
    }
    logger.warn(fields, 'A message without a body stays unacknowledged with the broker');
  };
}
