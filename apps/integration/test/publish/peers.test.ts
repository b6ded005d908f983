import { expect, it } from 'vitest';
import current from './current-versions.json' with { type: 'json' };
import { libraryNames, manifestOf, optionalPeersOf } from './manifests.js';

// npm refuses the whole install over an optional peer's range, also for those who never use the adapter.
it.each(libraryNames)('@tenon/%s has no optional peer whose range can block an install', (name) => {
  const limited = Object.entries(optionalPeersOf(manifestOf(name))).filter(([, range]) => range !== '*');
  expect(limited).toEqual([]);
});

it('pins a current version of each peer, but for those that need a compiler', () => {
  const peers = libraryNames.flatMap((name) => Object.keys(manifestOf(name).peerDependencies ?? {}));
  const unpinned = peers.filter((peer) => !peer.startsWith('@tenon/') && !(peer in current.packages));
  expect(unpinned.sort()).toEqual(['@confluentinc/kafka-javascript', 'pulsar-client']);
});
