import { isIP } from 'node:net';
import { peerMismatch } from '@tenon/core/support';
import { createClient } from 'redis';

/** One try at a connection, the same over each major of the `redis` package. It never keeps the process alive. */
export interface Client {
  /** Resolves once it is connected, and listens to the channel. */
  connect(channel: string, onMessage: (message: string) => void): Promise<unknown>;
  send<T>(command: readonly string[]): Promise<T>;
  /** Rejects the commands that are waiting. */
  destroy(): void;
}

type Driver = ReturnType<typeof createDriver>;

/** Before 4.6, a client cannot be told to give a connection up. */
export function driverMismatch(): ReturnType<typeof peerMismatch> {
  return peerMismatch('redis', import.meta.url, { oldest: '4.6.0', newest: '6' });
}

export function openClient(url: string, onError: (error: unknown) => void): Client {
  const closeSockets = new AbortController();
  const asking = createDriver(url, closeSockets.signal);
  // Version 4 speaks only RESP2, in which a connection that listens cannot ask.
  const listening = isVersion4(asking) ? createDriver(url, closeSockets.signal) : asking;
  const drivers = [...new Set([asking, listening])];
  for (const driver of drivers) driver.on('error', onError).unref();
  return {
    async connect(channel, onMessage) {
      await Promise.all(drivers.map((driver) => driver.connect()));
      return listening.subscribe(channel, onMessage);
    },
    send: (command) => asking.sendCommand(command),
    destroy() {
      for (const driver of drivers.filter(({ isOpen }) => isOpen)) {
        if (isVersion4(driver)) driver.disconnect().catch(onError);
        else driver.destroy();
      }
      closeSockets.abort();
    },
  };
}

const isVersion4 = (driver: Driver): boolean => typeof driver.destroy !== 'function';

function createDriver(url: string, signal: AbortSignal) {
  const socket = {
    // The client's own reconnecting would keep an idle process alive.
    reconnectStrategy: false as const,
    // The client's timers, here and for commands, would count this process's stalls.
    connectTimeout: 0,
    // The client cannot close a socket that is still connecting.
    signal,
    // Else the client writes only about ten commands in each turn of the event loop.
    highWaterMark: 2 ** 30,
    ...serverNameOf(new URL(url)),
  };
  return createClient({
    url,
    // It lets one connection both listen and ask.
    RESP: 3,
    disableOfflineQueue: true,
    commandOptions: { timeout: 0 },
    maintNotifications: 'disabled',
    socket,
  });
}

/** Neither the client nor `tls.connect` names the host, and a proxy in front of several servers goes by that name. */
function serverNameOf({ protocol, hostname }: URL): { servername?: string } {
  return protocol === 'rediss:' && !isIP(hostname) && !hostname.startsWith('[') ? { servername: hostname } : {};
}
