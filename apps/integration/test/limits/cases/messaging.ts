// The brokers here are mocks, since a real one has limits of its own that come first.
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { TenonError } from '@tenon/core';
import { consumer, createMessaging } from '@tenon/messaging';
import { type Case, padded } from '../case.js';

/** Resolves if the consumer gets the message that `answer` sends, and rejects with the first complaint in the log. */
async function receive(connector: string, answer: (asked: Buffer, socket: Socket) => void) {
  const server = createServer((socket) => socket.on('error', () => {}).on('data', (asked) => answer(asked, socket)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const attributes = { connector, host: '127.0.0.1', port: (server.address() as AddressInfo).port };
  const settings = Object.fromEntries(
    Object.entries(attributes).map(([name, value]) => [`mp.messaging.incoming.in.${name}`, value]),
  );
  await new Promise((resolve, reject) => {
    const complain = (fields: any, message = '') => reject(new TenonError('LOG', `${message} ${fields.err?.message}`));
    const logger = { debug() {}, info() {}, warn: complain, error: complain };
    createMessaging({ endpoints: [consumer('in', resolve)], settings, logger }).catch(reject);
  });
}

const [CONNECT, SUBSCRIBE] = [0x10, 0x82];
const varint = (value: number): number[] => (value < 128 ? [value] : [(value & 127) | 128, ...varint(value >> 7)]);

export const CASES: Record<string, Case> = {
  'An MQTT message': {
    offer: (size) =>
      receive('mqtt', (asked, socket) => {
        if (asked[0] === CONNECT) socket.write(Buffer.of(0x20, 2, 0, 0));
        if (asked[0] !== SUBSCRIBE) return;
        socket.write(
          Buffer.of(0x90, 3, asked[2]!, asked[3]!, 0, 0x30, ...varint(size + 4), 0, 2, ...Buffer.from('in')),
        );
        padded(size).pipe(socket, { end: false });
      }),
    refusal: /max-message-size/,
    far: 2 ** 28 - 5,
  },
  'A JMS frame': {
    offer: (size) =>
      receive('jms', (asked, socket) => {
        const header = (name: string) => new RegExp(`^${name}:(.*)`, 'm').exec(String(asked))?.[1];
        if (/^(CONNECT|STOMP)\n/.test(String(asked))) socket.write('CONNECTED\nversion:1.2\nserver:ActiveMQ/5\n\n\0');
        if (!/^SUBSCRIBE$/m.test(String(asked))) return;
        socket.write(`RECEIPT\nreceipt-id:${header('receipt')}\n\n\0`);
        const head = `MESSAGE\nsubscription:${header('id')}\nmessage-id:1\nack:1\ndestination:/queue/in\n\n`;
        // Room is left for the headers that a broker adds. Line ends and the NUL are not counted.
        padded(size + 2 ** 16 + 7, head, '\0', 'v').pipe(socket, { end: false });
      }),
    refusal: /max-frame-size/,
    far: 2 ** 30,
  },
};
