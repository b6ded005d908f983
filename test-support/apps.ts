// Apps and servers on loopback that last as long as the running test.
import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createApp, type Module } from '@tenon/core';
import { onTestFinished } from 'vitest';

export const silent = { debug() {}, info() {}, warn() {}, error() {} };

export async function startApp(modules: Module[], settings = {}) {
  const defaults = { 'server.host': '127.0.0.1', 'server.port': 0, ...settings };
  const app = createApp({ modules, defaults, logger: silent });
  onTestFinished(() => app.stop());
  await app.start();
  return app;
}

/** Opens a server, and gives its `host:port`. */
export async function opened(server: Pick<Server, 'listen' | 'close' | 'closeAllConnections' | 'address'>) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Serves a listener, and gives its URL. */
export const listen = async (listener: RequestListener) => `http://${await opened(createServer(listener))}`;
