import { interceptAs } from '@tenon/core';
import {
  Bulkhead,
  CircuitBreaker,
  Fallback,
  type Guard,
  Hedge,
  RateLimit,
  Retry,
  Timeout,
  TimeoutError,
} from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import {
  advance,
  Broken,
  errorOf,
  fail,
  guardOf,
  hang,
  settled,
  sleep,
  succeed,
  testApp,
  useFakeTime,
} from './support.js';

useFakeTime();

const limitOf = async (call: Promise<unknown>) => (await settled(call)).limitMs;

describe('the order of policies', () => {
  const options = {
    fallback: () => 'instead',
    retry: { maxRetries: 3, jitter: 0 },
    hedge: { delay: 1000 },
    circuitBreaker: { requestVolumeThreshold: 3 },
    rateLimit: { value: 2, window: 1000 },
    timeout: 100,
    bulkhead: { value: 1, waitingTaskQueue: 1 },
  };
  const policies = [
    Fallback(options.fallback),
    Retry(options.retry),
    Hedge(options.hedge),
    CircuitBreaker(options.circuitBreaker),
    RateLimit(options.rateLimit),
    Timeout(options.timeout),
    Bulkhead(options.bulkhead),
  ];
  const orders = [policies, policies.toReversed(), [3, 6, 0, 5, 1, 4, 2].map((index) => policies[index]!)];
  // The second attempt times out in the queue, the third meets the rate limit, and the fourth the breaker.
  const story = ['ft.timeout', 'ft.retry', 'ft.timeout', 'ft.retry', 'RateLimit', 'ft.breaker', 'ft.retry'];

  async function expectStory(start: () => Promise<unknown>, events: Pick<Guard, 'on'>) {
    const heard: unknown[] = [];
    for (const name of ['ft.timeout', 'ft.retry', 'ft.hedge', 'ft.rejected', 'ft.breaker', 'ft.fallback'] as const) {
      events.on(name, (event) => heard.push('policy' in event ? event.policy : name));
    }
    const call = start();
    await advance(2000);
    expect([await call, heard]).toEqual(['instead', [...story, 'CircuitBreaker', 'ft.fallback']]);
  }

  it('FT-1 is the same for decorators in any order, for interceptors and for a guard', async () => {
    const work = vi.fn(hang);
    for (const order of orders) {
      const [a, b, c, d, e, f, g] = order;
      class Service {
        @(a!) @(b!) @(c!) @(d!) @(e!) @(f!) @(g!) async call() {
          return work();
        }
      }
      const { app, make } = await testApp();
      await expectStory(() => make(Service).call(), app.events);
      await expectStory(
        interceptAs({ app, method: 'twin' }, async () => work(), order),
        app.events,
      );
    }
    const guard = guardOf(options);
    await expectStory(() => guard.run(work), guard);
    expect(work).toHaveBeenCalledTimes(2 * orders.length + 1);
  });
});

describe('a policy on a class', () => {
  it('FT-4 covers the instance methods that give a promise, inherited ones too, and nothing else', async () => {
    class Base {
      async inherited() {
        await hang();
      }
    }
    const slowly = () => sleep(200).then(succeed);
    @Timeout(100)
    class Service extends Base {
      static async shared() {
        return slowly();
      }
      field = async () => slowly();
      async own() {
        await hang();
      }
      promising() {
        return slowly();
      }
      sync() {
        return 'plain';
      }
    }
    const service = new Service();
    expect([await limitOf(service.own()), await limitOf(service.inherited())]).toEqual([100, 100]);
    expect(await settled(Promise.all([Service.shared(), service.field()]))).toEqual(['ok', 'ok']);
    expect(await limitOf(service.promising())).toBe(100);
    expect(service.sync()).toBe('plain');
    expect(await settled(Promise.race([new Base().inherited(), slowly()]))).toBe('ok');
  });

  it('FT-4 is replaced whole by the same policy on a method, and combines with others', async () => {
    @Retry({ maxRetries: 1, jitter: 0, abortOn: [Broken] })
    class Service {
      runs = 0;
      @Retry({ jitter: 0 }) async replaced() {
        this.runs++;
        await fail();
      }
      @Timeout(100) async combined() {
        this.runs++;
        await hang();
      }
    }
    const [one, two] = [new Service(), new Service()];
    await settled(one.replaced());
    expect(await settled(two.combined())).toBeInstanceOf(TimeoutError);
    expect([one.runs, two.runs]).toEqual([4, 2]);
  });

  @Retry({ maxRetries: 2, jitter: 0 })
  class Nested {
    runs = 0;
    later: Promise<unknown> | undefined;
    async inner() {
      this.runs++;
      await fail();
    }
    @Fallback(succeed) async cushioned(): Promise<unknown> {
      return this.inner();
    }
    async outer(work: () => Promise<unknown>) {
      await sleep(1);
      return work();
    }
    @Retry({ maxRetries: 0 }) async once() {
      await this.inner();
    }
    async starter() {
      this.later = errorOf(sleep(10).then(() => this.inner()));
    }
  }

  it('FT-4 is not applied again to calls on the same instance, while the first call lasts', async () => {
    const runsAfter = async (work: (self: Nested, other: Nested) => Promise<unknown>) => {
      const [self, other] = [new Nested(), new Nested()];
      await settled(work(self, other));
      return self.runs + other.runs;
    };
    expect(await runsAfter((self) => self.outer(() => self.inner()))).toBe(3);
    expect(await runsAfter((self, other) => self.outer(() => other.inner()))).toBe(9);
    expect(await runsAfter((self) => self.once())).toBe(1);
    // The inner method's own Fallback still applies.
    expect(await runsAfter((self) => self.outer(() => self.cushioned()))).toBe(1);
    expect(await runsAfter((self) => self.starter().then(() => self.later))).toBe(3);
    expect(await runsAfter((self) => Promise.all([self.outer(succeed), errorOf(self.inner())]))).toBe(3);
  });

  it('FT-4 FT-44 makes no bulkhead wait for itself, and does not time a fallback method', async () => {
    @Bulkhead({ value: 1, waitingTaskQueue: 0 })
    @Timeout(100)
    class Service {
      async countDown(from: number): Promise<string> {
        return from === 0 ? 'done' : this.countDown(from - 1);
      }
      @Fallback({ fallbackMethod: 'slowly' }) async find(): Promise<string> {
        return hang();
      }
      async slowly() {
        return sleep(500).then(succeed);
      }
    }
    expect(await new Service().countDown(3)).toBe('done');
    expect(await settled(new Service().find())).toBe('ok');
  });

  it('FT-5 is inherited, and gives way to a subclass or an inherited method, but not to an overridden one', async () => {
    @Timeout(100)
    class Base {
      async plain() {
        await hang();
      }
      @Timeout(200) async marked() {
        await hang();
      }
      @Timeout(200) @Fallback(succeed) async overridden() {
        await hang();
      }
    }
    class Heir extends Base {
      override async overridden() {
        await hang();
      }
      async added() {
        await hang();
      }
    }
    @Timeout(300)
    class Rebel extends Base {
      override async overridden() {
        await hang();
      }
      async added() {
        await hang();
      }
    }
    const limits = async (it: Heir) => [
      await limitOf(it.plain()),
      await limitOf(it.marked()),
      await limitOf(it.overridden()),
      await limitOf(it.added()),
    ];
    const unseen = new Heir();
    expect([await limitOf(unseen.plain()), await limitOf(unseen.marked())]).toEqual([100, 200]);
    expect(await settled(Promise.race([unseen.added(), unseen.overridden(), sleep(999).then(succeed)]))).toBe('ok');
    expect(await limits((await testApp()).make(Heir))).toEqual([100, 200, 100, 100]);
    expect(await limits(new Rebel())).toEqual([300, 200, 300, 300]);
  });
});
