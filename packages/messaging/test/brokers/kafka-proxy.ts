import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { createServer as createTlsServer, type TlsOptions } from 'node:tls';
import { lateSyncs } from './kafka-late-sync.js';

const API_KEYS = { Produce: 0, Fetch: 1, OffsetCommit: 8, Heartbeat: 12 };

function onFrames(socket: Socket, handle: (frame: Buffer) => void) {
  let rest = Buffer.alloc(0);
  socket.on('data', (chunk: Buffer) => {
    rest = Buffer.concat([rest, chunk]);
    while (rest.length >= 4 && rest.length >= 4 + rest.readUInt32BE()) {
      const length = 4 + rest.readUInt32BE();
      handle(rest.subarray(0, length));
      rest = rest.subarray(length);
    }
  });
}

function addressOf(port: number) {
  const bytes = Buffer.from('127.0.0.1\0\0\0\0');
  bytes.writeUInt32BE(port, 9);
  return bytes;
}

/**
 * Stands in front of the mock cluster, which keeps nothing through a restart and has no TLS. It puts its own address
 * into the answers, so that clients stay with it.
 */
export async function kafkaProxy(target: number, tls?: TlsOptions) {
  const sockets = new Set<Socket>();
  const frames: Buffer[] = [];
  const answers: Buffer[] = [];
  const syncsOfConnection = lateSyncs();
  let held: (() => void)[] | undefined;
  let port = 0;

  function serve(client: Socket) {
    const broker = connect(target, '127.0.0.1');
    const syncs = syncsOfConnection();
    for (const socket of [client, broker]) {
      sockets.add(socket.setNoDelay());
      socket.on('error', () => {});
      socket.on('close', () => {
        sockets.delete(socket);
        client.destroy();
        broker.end();
      });
    }
    onFrames(client, (frame) => {
      frames.push(frame);
      syncs.note(frame);
      if (held) held.push(() => broker.write(frame));
      else broker.write(frame);
    });
    onFrames(broker, (frame) => {
      const at = frame.indexOf(addressOf(target));
      if (at >= 0) addressOf(port).copy(frame, at);
      answers.push(frame);
      client.write(syncs.mend(frame));
    });
  }

  const server = tls ? createTlsServer(tls, serve) : createServer(serve);
  const start = async () => void (await once(server.listen(port, '127.0.0.1'), 'listening'));
  await start();
  port = (server.address() as AddressInfo).port;

  return {
    port,
    start,
    /** Closes the connections, but takes new ones. */
    hangUp() {
      for (const socket of sockets) socket.destroy();
    },
    async stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
    connections: () => sockets.size / 2,
    requests: (api: keyof typeof API_KEYS) => frames.filter((frame) => frame.readInt16BE(4) === API_KEYS[api]),
    apiKeys: () => frames.map((frame) => frame.readInt16BE(4)),
    hasServed: (text: string) => answers.some((frame) => frame.includes(text)),
    /** Keeps requests from the broker until the result is called. */
    hold() {
      held = [];
      return () => {
        for (const write of held!) write();
        held = undefined;
      };
    },
  };
}
