import type { ProducerConfig } from 'pulsar-client';

/** Gives the partition of a message, out of `count`. */
export type Route = (key: string | undefined, count: number) => number;

/** As in Java's client, messages without a key stay with a partition for this many batch delays. */
const DELAYS_PER_TURN = 10;

/** Java hashes the UTF-16 code units of a key, where the client's own `JavaStringHash` takes its UTF-8 bytes. */
function javaStringHash(key: string): number {
  let hash = 0;
  for (let index = 0; index < key.length; index++) hash = (Math.imul(hash, 31) + key.charCodeAt(index)) | 0;
  return hash;
}

function murmur3(key: string): number {
  const bytes = Buffer.from(key);
  const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
  let hash = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    const size = Math.min(4, bytes.length - at);
    hash ^= Math.imul(rotated(Math.imul(bytes.readUIntLE(at, size), 0xcc9e2d51), 15), 0x1b873593);
    if (size === 4) hash = (Math.imul(rotated(hash, 13), 5) + 0xe6546b64) | 0;
  }
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Places messages as Java's client does. */
export function routeOf(config: ProducerConfig): Route {
  const { hashingScheme, messageRoutingMode, batchingEnabled, batchingMaxPublishDelayMs = 1 } = config;
  const hashOf = hashingScheme === 'Murmur3_32Hash' ? murmur3 : javaStringHash;
  const first = Math.floor(Math.random() * 2 ** 30);
  let sent = 0;
  function turn(): number {
    if (messageRoutingMode === 'UseSinglePartition') return 0;
    return batchingEnabled ? Math.floor(Date.now() / (batchingMaxPublishDelayMs * DELAYS_PER_TURN)) : sent++;
  }
  return (key, count) => (key === undefined ? first + turn() : hashOf(key) & 0x7fffffff) % count;
}
