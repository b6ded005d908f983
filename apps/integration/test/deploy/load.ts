import { Agent, get, type IncomingMessage } from 'node:http';
import { onTestFinished } from 'vitest';

export interface Balancer {
  readonly url: string;
  /** Whether a client's connection outlasts `routeTo`. */
  readonly keepsConnections: boolean;
  /** The URL of the pod that answered. */
  podOf(response: IncomingMessage): string;
  /** Resolves once no new connection can go by the earlier list. */
  routeTo(urls: string[]): Promise<void>;
}

/** Keeps eight requests under way, each on a new connection, and 24 more on kept ones if the balancer allows that. */
export function startLoad({ url, keepsConnections, podOf }: Balancer, path: string, expectedBody: string) {
  const served = new Map<string, number>();
  const lost: string[] = [];
  let isStopped = false;

  const send = (agent: Agent) =>
    new Promise<void>((resolve, reject) => {
      get(url + path, { agent }, async (response) => {
        const pod = podOf(response);
        const body = await response.toArray().then((chunks) => chunks.join(''), String);
        if (response.statusCode !== 200 || body !== expectedBody) return reject(`${response.statusCode} ${body}`);
        served.set(pod, (served.get(pod) ?? 0) + 1);
        resolve();
      }).on('error', reject);
    });
  const clients = Array.from({ length: keepsConnections ? 32 : 8 }, async (_, index) => {
    const agent = new Agent({ keepAlive: index >= 8 });
    while (!isStopped) await send(agent).catch((error) => lost.push(String(error)));
    agent.destroy();
  });
  const stop = async () => {
    isStopped = true;
    await Promise.all(clients);
  };
  onTestFinished(stop);
  return { lost, stop, servedBy: (pod: string) => served.get(pod) ?? 0 };
}
