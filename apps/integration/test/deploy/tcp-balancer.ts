import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import type { TestContext } from 'vitest';
import type { Balancer } from './load.js';

/** On loopback, a request would hardly ever be on its way at the moment that a pod closes its connection. */
const LEAST_LATENCY_MS = 20;

/** Like a Kubernetes Service, it gives each connection to one pod for good, and knows nothing of HTTP. */
export async function startTcpBalancer(test: TestContext, upstreams: string[]): Promise<Balancer> {
  const podByClientPort = new Map<number | undefined, string>();
  let pods = upstreams;
  let turn = 0;
  const server = createServer((client) => {
    const pod = pods[turn++ % pods.length]!;
    podByClientPort.set(client.remotePort, pod);
    const upstream = connect(Number(new URL(pod).port), '127.0.0.1');
    // It differs by connection, or the clients would send in step.
    const latency = LEAST_LATENCY_MS + (turn % 29);
    client.on('data', (chunk) => setTimeout(() => upstream.write(chunk), latency));
    client.on('error', () => {}).on('close', () => upstream.destroy());
    upstream.on('error', () => client.end()).pipe(client);
  }).listen(0, '127.0.0.1');
  test.onTestFinished(() => void server.close());
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    keepsConnections: true,
    podOf: ({ socket }) => podByClientPort.get(socket.localPort)!,
    async routeTo(urls) {
      pods = urls;
    },
  };
}
