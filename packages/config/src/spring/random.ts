import { randomBytes, randomUUID } from 'node:crypto';

const NUMBER = /^random\.(int|long)(?:[([](?:(-?\d{1,19}), ?)?(-?\d{1,19})[)\]])?$/;

/** Spring's `random.*` and Quarkus's `quarkus.uuid`. A key keeps what it drew, or listeners would hear of changes. */
export class RandomValues {
  readonly #drawn = new Map<string, string>();

  of(name: string, owner: string): string | undefined {
    const id = name === 'quarkus.uuid' ? name : `${name}\n${owner}`;
    const value = this.#drawn.get(id) ?? draw(name);
    if (value !== undefined) this.#drawn.set(id, value);
    return value;
  }
}

function draw(name: string): string | undefined {
  if (name === 'random.uuid' || name === 'quarkus.uuid') return randomUUID();
  if (name === 'random.value') return randomBytes(16).toString('hex');
  const [, type, least = '0', limit] = NUMBER.exec(name) ?? [];
  if (!type) return undefined;
  const bits = BigInt(`0x${randomBytes(16).toString('hex')}`);
  if (limit === undefined) return String(BigInt.asIntN(type === 'int' ? 32 : 64, bits));
  const span = BigInt(limit) - BigInt(least);
  return span > 0n ? String(BigInt(least) + (bits % span)) : undefined;
}
