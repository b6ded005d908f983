import { parse } from '@tenon/core';
import { keyTable, settingsTable } from '@tenon/core/support';
import { parseCount, parseDelay, type Resolved, refuse, wholeNumber } from './values.js';

/** A time may also be text, such as `2s`. */
export interface ListenOptions {
  /** The address to listen on. The default is `127.0.0.1`, so use `0.0.0.0` in a container. */
  host?: string;
  /** The default is 8080, and 0 picks a free port. */
  port?: number;
  /** How many milliseconds running requests get to finish on stop. The default is 30000. */
  shutdownTimeout?: number | string;
  /** How many milliseconds a client gets to send its headers. The default is 30000. */
  headersTimeout?: number | string;
  /** How many milliseconds a client gets to send its whole request. The default is 300000. */
  requestTimeout?: number | string;
  /** How many milliseconds an idle connection is kept. The default is 72000. */
  keepAliveTimeout?: number | string;
  /** How many milliseconds a client may go without reading any of a response. The default is 300000. */
  sendTimeout?: number | string;
  /** Requests on further connections get 503, except probes. By default there is no limit. */
  maxConnections?: number;
  /** After this many milliseconds, a connection's next answer closes it. The default is 3600000. */
  maxConnectionAge?: number | string;
  /** With `true`, requests get 503 while more arrive than the service can work off. */
  loadShedding?: boolean;
  /**
   * Paths of health checks, which skip the queue and are never refused. The default is `/health` and its three probes.
   */
  probePaths?: readonly string[];
}

export type ListenSettings = Resolved<ListenOptions>;

const parsePort = wholeNumber(0, 65535, 'a port, from 0 to 65535');

function parsePaths(text: string): string[] {
  const paths = parse.list(text);
  return paths.every((path) => /^\/[^{}?#*]*$/.test(path)) ? paths : refuse('a list of plain paths, such as /ping');
}

const LOOPBACK = '127.0.0.1';

export const LISTENING = settingsTable('server.', {
  host: {
    // Node takes an empty host to mean every interface.
    type: (text) => text.trim() || LOOPBACK,
    default: LOOPBACK,
    about: 'The address to listen on. Use `0.0.0.0` in a container.',
  },
  port: { type: parsePort, default: 8080, about: 'The port to listen on. 0 picks a free one.' },
  shutdownTimeout: {
    type: parseDelay,
    default: '30s',
    about: 'How long a stopping server waits for running requests to finish, before it cuts their connections.',
  },
  headersTimeout: {
    key: 'limits.headers-timeout',
    type: parseDelay,
    default: '30s',
    about: "How long a client may take to send a request's headers. A slower client gets 408. 0 sets no limit.",
  },
  requestTimeout: {
    key: 'limits.request-timeout',
    type: parseDelay,
    default: '300s',
    about:
      'How long a client may take to send a whole request. A slower client gets 408. 0 sets no limit. This does not limit the handler or the response.',
  },
  keepAliveTimeout: {
    key: 'limits.keep-alive-timeout',
    type: parseDelay,
    default: '72s',
    about:
      'How long the server keeps an idle connection open. Keep this above the idle timeout of your load balancer, which is often 60 seconds.',
  },
  sendTimeout: {
    key: 'limits.send-timeout',
    type: parseDelay,
    default: '300s',
    about:
      'How long a client may go without reading any of a response that is waiting to be sent, before its connection is cut. 0 sets no limit.',
  },
  maxConnections: {
    key: 'limits.max-connections',
    type: parseCount,
    shownDefault: 'No limit',
    about: 'The most connections that may be open. Requests on further connections get 503, except for health probes.',
  },
  maxConnectionAge: {
    key: 'limits.max-connection-age',
    type: parseDelay,
    default: '3600s',
    about: 'The age at which a connection is retired: its next response has `Connection: close`. 0 sets no limit.',
  },
  loadShedding: {
    key: 'load-shedding.enabled',
    type: parse.boolean,
    default: false,
    about:
      'Whether the server answers 503 to excess requests while [more arrive than it can handle](docs/overload.md).',
  },
  probePaths: {
    type: parsePaths,
    default: '/health,/health/live,/health/ready,/health/started',
    about:
      'The paths of health checks that you serve yourself. A `GET` or `HEAD` of exactly one of them is served ahead of waiting requests, and is never refused under load.',
  },
});

export const OWN_PORT = settingsTable('server.', {
  listen: {
    type: parse.boolean,
    default: true,
    about:
      'Whether the app opens a port for its endpoints. Set it to `false` to serve them [inside another server](docs/hosts.md).',
  },
});

export const IN_AN_APP = keyTable('', {
  managementPort: {
    key: 'management.port',
    type: parsePort,
    about:
      'A separate port for the management routes, such as `/health` and `/metrics`. It stays open while a stopping app finishes its requests.',
  },
  shutdownDelay: {
    key: 'server.shutdown-delay',
    type: parseDelay,
    default: 0,
    about:
      'How long a stopping app keeps accepting requests, so that load balancers have time to notice that it is no longer ready.',
  },
});
