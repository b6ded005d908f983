import type { Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import type { Dispatcher } from 'undici';
import type { Addresses } from '../addresses.js';
import type { Body } from '../request/body.js';
import type { Request } from '../request/request.js';
import type { ClientSettings } from '../settings.js';
import { Agent, buildConnector, errors } from './undici.js';

type Connector = ReturnType<typeof buildConnector>;
type ConnectorOptions = Parameters<typeof buildConnector>[0];

/**
 * One client's pool, direct or through a proxy. Nothing is opened before the first request.
 * undici's `ProxyAgent` is not used: for plain HTTP it drops the timeouts, and takes a 407 for a bad argument.
 */
export class Connections {
  readonly #settings: ClientSettings;
  readonly #agent: Agent;
  /** Only asks the proxy for tunnels. */
  readonly #tunnels: Agent | undefined;
  /** undici leaves these open when it is destroyed. */
  readonly #connecting = new Set<Socket>();
  /** The credentials that were last meant for the proxy. */
  #proxyAuthorization: string | string[] | undefined;

  constructor(settings: ClientSettings, tls: ConnectionOptions, addresses: Addresses) {
    const { connectTimeout, readTimeout, proxy } = settings;
    const direct = this.#tracked(buildConnector({ ...tls, timeout: connectTimeout } as ConnectorOptions));
    this.#settings = settings;
    this.#tunnels = proxy ? new Agent({ connect: direct, headersTimeout: connectTimeout }) : undefined;
    const connect = this.#tunnels ? this.#tunnelled(this.#tunnels, direct) : direct;
    this.#agent = new Agent({
      connect: reporting(connect, addresses),
      headersTimeout: readTimeout,
      bodyTimeout: readTimeout,
    });
  }

  request(request: Request, body?: Body, signal?: AbortSignal, bodyTimeout?: number): Promise<Dispatcher.ResponseData> {
    const { proxy } = this.#settings;
    let { origin, target: path, headers } = request;
    if (proxy && origin.startsWith('http:')) {
      headers = { host: request.url.host, ...headers };
      path = origin + path;
      origin = proxy;
    } else if (proxy && headers['proxy-authorization']) {
      // Inside the tunnel, the service would get it.
      ({ 'proxy-authorization': this.#proxyAuthorization, ...headers } = headers);
    }
    // undici sends a Blob, though its types do not say so.
    const content = body as Exclude<Body, Blob> | undefined;
    return this.#agent.request({ origin, path, method: request.method, headers, body: content, signal, bodyTimeout });
  }

  async destroy(): Promise<void> {
    const destroyed = Promise.all([this.#agent.destroy(), this.#tunnels?.destroy()]);
    for (const socket of this.#connecting) socket.destroy(new errors.ClientDestroyedError());
    await destroyed;
  }

  #tracked(connect: Connector): Connector {
    return (options, callback) => {
      const socket = connect(options, (...outcome) => {
        this.#connecting.delete(socket);
        callback(...outcome);
      }) as unknown as Socket;
      this.#connecting.add(socket);
    };
  }

  #tunnelled(tunnels: Agent, direct: Connector): Connector {
    return (options, callback) => {
      if (options.protocol !== 'https:') return direct(options, callback);
      const host = options.port ? String(options.host) : `${options.host}:443`;
      const headers = { host, 'proxy-authorization': this.#proxyAuthorization };
      tunnels
        .connect({ origin: String(this.#settings.proxy), path: host, headers })
        .then(({ statusCode, socket }) => {
          if (statusCode < 300) return direct({ ...options, httpSocket: socket as Socket }, callback);
          socket.on('error', () => {}).destroy();
          throw new Error(`The proxy answered CONNECT with ${statusCode}`);
        })
        .catch((cause) => callback(tunnelFailure(cause), null));
    };
  }
}

/** A connection goes on being made after its call has given up, so its failure tells of the address even then. */
function reporting(connect: Connector, addresses: Addresses): Connector {
  return (options, callback) => {
    const report = addresses.standingOf(`${options.protocol}//${options.host}`)?.begin();
    connect(options, (...outcome) => {
      if (outcome[0]) report?.('unreachable');
      callback(...outcome);
    });
  };
}

function tunnelFailure(cause: Error & { code?: string }): Error {
  if (cause.code === 'UND_ERR_HEADERS_TIMEOUT') return new errors.ConnectTimeoutError('The proxy opened no tunnel');
  // undici takes this code for a passing fault, and would connect again without end.
  return cause.code === 'UND_ERR_SOCKET' ? new Error('The proxy closed the connection', { cause }) : cause;
}
