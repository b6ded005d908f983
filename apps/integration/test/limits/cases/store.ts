import { mkdtempSync } from 'node:fs';
import { createStore, type Store, stored } from '@tenon/store';
import { logger } from '../../support/loopback.js';
import { type Case, flood, GIB } from '../case.js';

class Onion {
  constructor(readonly layers: number) {}
}

function encode({ layers }: Onion) {
  let value: unknown = 0;
  for (let layer = 0; layer < layers; layer++) value = [value];
  return value;
}

async function withStore(use: (store: Store<{ value?: unknown }>) => Promise<unknown>) {
  const classes = [stored(Onion, { codec: { encode, decode: () => new Onion(0) } })];
  const store = await createStore({ directory: mkdtempSync('store-'), root: () => ({}), classes, logger });
  await use(store).finally(() => store.close());
}

const save = (value: unknown) => withStore((store) => store.store(Object.assign(store.root, { value })));

export const CASES: Record<string, Case> = {
  'Calls that wait': {
    offer: (count) => withStore((store) => flood(count, () => store.store(store.root))),
    refusal: /waiting/,
    far: 300_000,
  },
  'Depth of what a codec gives': {
    offer: (depth) => save(new Onion(depth)),
    refusal: /over 100 levels/,
    far: 1_000_000,
  },
  'One object; of bytes, which are written in base64': {
    offer: (size) => save(Buffer.alloc(Math.ceil((size * 3) / 4))),
    refusal: /more than 256 MiB/,
    far: GIB,
    exceedsHeap: true,
  },
};
