import { randomBytes } from 'node:crypto';
import { Agent } from 'node:http';
import type { Call, Exchange } from '../evidence.js';
import type { Random } from '../random.js';
import type { Service } from '../stage/service.js';
import { KEEP_ALIVE_MS } from '../stage/settings.js';
import { outcomeOf, parsed } from './outcome.js';
import { type Reply, type Request, send, sendAndDrop, sendAndStall } from './wire.js';

export type Manner = 'polite' | 'dropping' | 'stalling';
export type Result = Omit<Exchange, 'during' | 'isLogged'>;

/** One client of one service. Its requests share a connection, though each has another caller and trace. */
export class Client {
  readonly #agent = new Agent({ keepAlive: true });
  readonly #service: Service;
  readonly #random: Random;
  readonly #timeoutMs: number;
  #last = { at: 0, epoch: 0 };

  constructor(service: Service, random: Random, timeoutMs: number) {
    this.#service = service;
    this.#random = random;
    this.#timeoutMs = timeoutMs;
  }

  async ask(call: Call, token: string | undefined, manner: Manner): Promise<Result> {
    const service = this.#service;
    const [traceId, spanId] = [randomBytes(16).toString('hex'), randomBytes(8).toString('hex')];
    const body = JSON.stringify(call.body) ?? '';
    const headers = {
      traceparent: `00-${traceId}-${spanId}-01`,
      ...(token && { authorization: `Bearer ${token}` }),
      ...(body && { 'content-type': 'application/json' }),
    };
    const request = {
      port: service.port,
      method: call.method,
      path: call.path,
      headers,
      body,
      timeoutMs: this.#timeoutMs,
    };
    const { epoch, isUp } = service;
    const start = performance.now();
    service.requests++;
    const reply = await this.#send(request, manner);
    const ms = performance.now() - start;

    const outcome = outcomeOf(call, reply, !isUp || service.epoch !== epoch);
    const isCreated = outcome === 'served' && reply.kind === 'answer' && reply.status === 201;
    return {
      call,
      traceId,
      spanId,
      outcome,
      ms,
      ...(reply.kind === 'answer' && { status: reply.status }),
      ...(isCreated && { createdId: Number(parsed(reply.text)?.id) }),
      ...((outcome === 'unclean' || outcome === 'foreign') && { detail: JSON.stringify(reply).slice(0, 400) }),
    };
  }

  hangUp(): void {
    this.#agent.destroy();
  }

  async #send(request: Request, manner: Manner): Promise<Reply> {
    if (manner === 'dropping') return sendAndDrop(request, this.#random);
    if (manner === 'stalling') return sendAndStall(request, this.#random);
    const last = this.#last;
    this.#last = { at: performance.now(), epoch: this.#service.epoch };
    if (performance.now() - last.at > KEEP_ALIVE_MS / 2 || last.epoch !== this.#service.epoch) this.hangUp();
    const reply = await send(request, this.#agent);
    // On a starved machine, a server can close a connection as idle just as a request is on its way.
    const mayHaveIdled =
      reply.kind === 'failure' && reply.isReusedSocket && performance.now() - last.at > KEEP_ALIVE_MS;
    return mayHaveIdled ? { kind: 'dropped' } : reply;
  }
}
