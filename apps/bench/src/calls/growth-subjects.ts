import assert from 'node:assert/strict';
import { loadConfig, memorySource, types } from '@tenon/config';
import { type Class, decorate } from '@tenon/core';
import { createGuard } from '@tenon/fault-tolerance';
import { ApplicationScoped, createContainer } from '@tenon/inject';
import { createMetrics } from '@tenon/metrics';
import { implement, serve } from '@tenon/rest';
import { Client } from 'undici';
import { itemOf } from '../servers/items.js';
import { itemsContract } from '../servers/items-contract.js';

interface Subject {
  /** The smaller of the two sizes. */
  readonly size: number;
  /** `use` checks its own result. */
  build(size: number): Promise<{ use(): unknown }>;
}

const upTo = (size: number): number[] => Array.from({ length: size }, (_, index) => index);

let named = 0;
/** New and all of one length, since V8 keeps equal property names once, and the warm-up would have paid for them. */
const namesFor = (size: number): string[] => upTo(size).map(() => String(1_000_000 + named++));

export const SUBJECTS: Readonly<Record<string, Subject>> = {
  routes: {
    size: 500,
    async build(size) {
      const resources = upTo(size).map((at) =>
        implement(itemsContract(at), { find: ({ params }) => itemOf(params.id) }),
      );
      const client = new Client((await serve({ resources, port: 0 })).url);
      const request = { method: 'GET', path: `/items${size - 1}/7` };
      return { use: async () => assert.match(await (await client.request(request)).body.text(), /Item 7/) };
    },
  },

  beans: {
    size: 1000,
    async build(size) {
      const beans: Class[] = [];
      while (beans.length < size) {
        class Bean {
          static inject = beans.slice(-3);
          readonly needs: unknown[];

          constructor(...needs: unknown[]) {
            this.needs = needs;
          }
        }
        beans.push(decorate(Bean, [ApplicationScoped()]));
      }
      const last = beans.at(-1) as Class;
      // Dependants first, so that the container has to walk the whole depth.
      const container = await createContainer({ beans: beans.reverse() });
      return { use: () => assert(container.get(last) instanceof last) };
    },
  },

  'config keys': {
    size: 40_000,
    async build(size) {
      const names = namesFor(size);
      // Key by key, since V8 takes twenty times as long to make a plain object ten times this size.
      const source = memorySource({ base: '1' });
      for (const name of names) source.set(`pool${name}.size`, `\${base}${name}`);
      const [key, value] = [`pool${names[7]}.size`, Number(`1${names[7]}`)];
      const config = await loadConfig({ sources: [source], env: {}, argv: [] });
      for (const listed of config.keys()) config.get(listed);
      return { use: () => assert(config.get(key, types.int) === value) };
    },
  },

  'metric series': {
    size: 5000,
    async build(size) {
      const meters = createMetrics({ runtime: false, maxSeries: size });
      const names = namesFor(size);
      for (const shop of names) meters.counter('orders', { tags: { shop } }).inc();
      const shop = names.at(-1) as string;
      assert((await meters.registry.metrics()).includes(`shop="${shop}"`));
      return { use: () => meters.counter('orders', { tags: { shop } }).inc() };
    },
  },

  // One use lets the running call end, and queues another, so the queue keeps its length.
  'queued calls': {
    size: 10_000,
    async build(size) {
      const guard = createGuard({ timeout: '1h', bulkhead: { value: 1, waitingTaskQueue: size } });
      let endRunning: () => void;
      let onStart = (): void => {};
      const work = (): Promise<void> =>
        new Promise((resolve) => {
          endRunning = resolve;
          onStart();
        });
      for (let left = size; left > 0; left--) void guard.run(work);
      return {
        use: () =>
          new Promise<void>((resolve) => {
            onStart = resolve;
            void guard.run(work);
            endRunning();
          }),
      };
    },
  },

  // The control for the row above: what V8 itself charges for keeping calls waiting, with no Tenon in it.
  'waiting promises, without Tenon': {
    size: 10_000,
    async build(size) {
      const waitingCall = (): (() => void) => {
        let release = (): void => {};
        void new Promise<void>((resolve) => {
          release = resolve;
        }).then(() => released++);
        return release;
      };
      const ring = upTo(size).map(waitingCall);
      let [released, turn] = [0, 0];
      return {
        use() {
          assert(released === turn);
          const at = turn++ % size;
          ring[at]?.();
          ring[at] = waitingCall();
        },
      };
    },
  },
};
