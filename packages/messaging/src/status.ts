import { type Token, token } from '@tenon/core';
import { textOf } from './errors.js';
import type { Network, Node } from './wiring/network.js';

export type ChannelState = 'new' | 'connecting' | 'running' | 'completed' | 'failed' | 'stopped' | 'disabled';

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
}

/** The running channels of an app. */
export interface Messaging {
  /** The emitter or stream of a token. */
  get<T>(key: Token<T>): T;
  channels(): ChannelInfo[];
}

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
    };
  });
}

function stateOf({ channel, link }: Node, hasStarted: boolean): ChannelState {
  if (channel.ending) return channel.ending.state;
  if (!hasStarted) return 'new';
  return link && !link.isConnected ? 'connecting' : 'running';
}
