import { type Problems, parse, type Settings } from '@tenon/core';
import {
  requireKnownOptions,
  type SocketLimitOptions,
  type SocketLimits,
  settingsTable,
  socketSettings,
} from '@tenon/core/support';
import { badOption } from './errors.js';

/** The endpoints and their limits. In an app, a `tenon.websocket.*` key overrides the option of the same meaning. */
export interface WebSocketOptions extends SocketLimitOptions {
  /** Results of `socketEndpoint`, classes with `@SocketHandler`, or instances of them. */
  endpoints?: readonly object[];
  /** How many messages of one client may wait for their handler before reading pauses. The default is 16. */
  maxPendingMessages?: number;
  /** By default a broadcast reaches the clients of all `replicas`. With `local`, it reaches only this replica's. */
  broadcast?: 'replicas' | 'local';
}

export interface WebSocketSettings extends SocketLimits {
  readonly endpoints: readonly object[];
  readonly maxPendingMessages: number;
  readonly broadcast: 'replicas' | 'local';
}

function parseCount(text: string): number {
  if (parse.int(text) >= 1) return parse.int(text);
  throw badOption('It must be 1 or more.');
}

function parseReach(text: string): 'replicas' | 'local' {
  if (text === 'replicas' || text === 'local') return text;
  throw badOption('It must be "replicas" or "local".');
}

export const WEBSOCKET = settingsTable('tenon.websocket.', {
  ...socketSettings(),
  maxPendingMessages: {
    type: parseCount,
    default: 16,
    about:
      'How many messages of one client may wait for their handler. While that many wait, the server stops reading from that connection.',
  },
  broadcast: {
    type: parseReach,
    default: 'replicas',
    about:
      'With `replicas`, a broadcast reaches the clients of all replicas through Redis or the database. With `local`, it reaches only the clients of the replica that made it.',
  },
});

/** What is wrong goes to `problems`, and its default stands in. */
export function resolveSettings(options: WebSocketOptions, problems: Problems, settings?: Settings): WebSocketSettings {
  problems.attempt('websocket', () => requireKnownOptions(options, ['endpoints', ...WEBSOCKET.options], badOption));
  const endpoints = options?.endpoints ?? [];
  if (!Array.isArray(endpoints)) problems.addError('endpoints', badOption('It must be an array.'));
  return { endpoints: Array.isArray(endpoints) ? endpoints : [], ...WEBSOCKET.read({ settings, options, problems }) };
}
