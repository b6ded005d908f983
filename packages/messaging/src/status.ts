import { type Token, token } from '@tenon/core';
import { textOf } from './errors.js';
import type { Network, Node } from './wiring/network.js';

export type ChannelState = 'new' | 'connecting' | 'running' | 'completed' | 'failed' | 'stopped' | 'disabled';

/** A consumer or processor that has concurrency, retries or an inbox. Totals count from the start. */
export interface ConsumerInfo {
  readonly name: string;
  readonly concurrency: number;
  /** The messages that are being handled, including those that wait for a retry. */
  readonly running: number;
  /** The messages that it has taken but not begun, such as those behind an earlier message with their key. */
  readonly waiting: number;
  /** The messages that wait for a retry now, all retries made, and all messages that were given up. */
  readonly retries?: { readonly backingOff: number; readonly retried: number; readonly exhausted: number };
  /** The messages that were committed with their id, dropped for it, and committed without one. */
  readonly inbox?: { readonly handled: number; readonly duplicates: number; readonly withoutId: number };
}

/** A snapshot of one channel: its senders (`upstreams`), its receivers (`downstreams`), its state and its counts. */
export interface ChannelInfo {
  readonly name: string;
  readonly upstreams: readonly string[];
  readonly downstreams: readonly string[];
  readonly connector?: string;
  readonly direction?: 'incoming' | 'outgoing';
  readonly state: ChannelState;
  /** Why it has failed, or is not connected. */
  readonly reason?: string;
  readonly counts: { readonly passed: number; readonly acked: number; readonly nacked: number };
  /** Those that have concurrency, retries or an inbox, if there are any. */
  readonly consumers?: readonly ConsumerInfo[];
}

/** The running channels of an app. */
export interface Messaging {
  /** Returns the emitter or stream of a token that is listed in `endpoints`, or is injected somewhere. */
  get<T>(key: Token<T>): T;
  /** Returns a snapshot of every channel, as the console shows it. */
  channels(): ChannelInfo[];
}

/** The token for an app's channels. The module `messaging()` provides it. */
export const Messaging: Token<Messaging> = token('Messaging');

export function describe({ nodes, hasStarted }: Network): ChannelInfo[] {
  return [...nodes.values()].map((node) => {
    const { channel, upstreams, downstreams, connector, direction } = node;
    const state = stateOf(node, hasStarted);
    const reason = state === 'failed' ? textOf(channel.ending?.error.cause) : node.link?.reason;
    return {
      name: channel.name,
      upstreams: [...upstreams],
      downstreams: [...downstreams],
      ...(connector && { connector }),
      ...(direction && { direction }),
      state,
      ...(reason && { reason }),
      counts: { ...channel.counts },
      ...(channel.consumers.length > 0 && { consumers: channel.consumers.map((infoOf) => infoOf()) }),
    };
  });
}

function stateOf({ channel, link }: Node, hasStarted: boolean): ChannelState {
  if (channel.ending) return channel.ending.state;
  if (!hasStarted) return 'new';
  return link && !link.isConnected ? 'connecting' : 'running';
}
