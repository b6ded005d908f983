import { interceptor, StartupError, token } from '@tenon/core';
import {
  Alternative,
  ApplicationScoped,
  createContainer,
  Decorator,
  delegate,
  Initialized,
  Inject,
  Named,
  Observes,
  PostConstruct,
  Produces,
  provideFactory,
  provideValue,
  qualified,
  qualifier,
  RequestScoped,
  Reserve,
} from '@tenon/inject';
import { expect, it, vi } from 'vitest';
import { problemsOf, started } from './support.js';

const Live = qualifier('Live');
const Market = qualifier<{ code: string }>('Market');
abstract class Feed {}

it('INJ-24 checks every point of everything enabled, and reports all in order before anything has run', async () => {
  const ran = vi.fn(() => 1);
  const missing = (name: string) => token<any>(name);
  const Size = token<number>('Size');
  class Ring {
    static inject: unknown[] = [Ring];
    label = 'Ring';
  }
  @ApplicationScoped({ lazy: true })
  @Inject(missing('ForLazy'))
  class Idle {
    constructor(readonly value: unknown) {}
  }
  @RequestScoped()
  @Inject(missing('ForRequest'))
  class Visit extends Idle {}
  @ApplicationScoped()
  class Sound extends Feed {
    @PostConstruct() open() {
      ran();
    }
    @Produces(Size, { scope: 'application', inject: [missing('ForProducer')] }) size(_value: unknown) {
      return ran();
    }
    @Observes(Initialized, { inject: [missing('ForObserver')] }) opened(_event: unknown, _value: unknown) {
      ran();
    }
    @interceptor({ name: 'Needy', inject: [missing('ForInterceptor')], around: ran }) work() {}
  }
  @Decorator()
  @Inject(delegate(Feed), missing('ForDecorator'))
  class Wrapper {
    constructor(
      readonly feed: Feed,
      readonly value: unknown,
    ) {}
  }
  @Alternative()
  @Inject(missing('ForDisabled'))
  class Disabled extends Idle {}
  const factory = provideFactory(token('Pool'), { inject: [missing('ForFactory')], create: ran });

  const error = await createContainer({
    beans: [Ring, Idle, undefined as any, Visit, Sound, Wrapper, Disabled, factory],
  }).catch((reason) => reason);

  expect(error).toBeInstanceOf(StartupError);
  const expected = [
    ['Ring', 'CYCLE', 'Ring -> Ring'],
    ['Idle', 'UNSATISFIED', 'ForLazy'],
    ['beans[2]', 'BAD_BEAN', 'circular import'],
    ['Visit', 'UNSATISFIED', 'ForRequest'],
    ['Sound.size', 'UNSATISFIED', 'Parameter 1 needs ForProducer'],
    ['Sound.opened', 'UNSATISFIED', 'Parameter 2 needs ForObserver'],
    ['Wrapper', 'UNSATISFIED', 'ForDecorator'],
    ['Pool', 'UNSATISFIED', 'ForFactory'],
    ['Sound.work', 'UNSATISFIED', 'ForInterceptor'],
  ] as const;
  expect(error.problems).toMatchObject(
    expected.map(([where, code, text]) => ({
      where,
      code: `TENON_INJECT_${code}`,
      message: expect.stringContaining(text),
    })),
  );
  expect(error.message).toContain('(9 problems)');
  for (const [index, [where]] of expected.entries()) expect(error.message).toContain(`\n  ${index + 1}. ${where}: `);
  expect(ran).not.toHaveBeenCalled();
});

it('INJ-26 an unsatisfied point names who needs what, and each near miss with its fix', async () => {
  @Market.of({ code: 'LSE' })
  class London extends Feed {}
  @Live
  @Alternative()
  class Mock extends Feed {}
  @Live
  @Reserve()
  class Fallback extends Feed {}
  @Inject(qualified(Feed, Live))
  class Desk {
    constructor(readonly feed: Feed) {}
  }
  const namesake = provideValue(token('Feed'), 1);
  await expect(createContainer({ beans: [Desk, London, Mock, Fallback, namesake] })).rejects.toHaveProperty(
    'message',
    `Cannot start (1 problem):
  1. Desk: Parameter 1 needs Feed @Live, which nothing provides. Add such a bean to "beans", or mend a near miss:
       - London (@Market({ code: 'LSE' })) has other qualifiers: ask for those with qualified(), or change them.
       - Mock (@Live, alternative) is disabled: give it a priority, or list it in "alternatives".
       - Fallback (@Live, reserve) is disabled: give it a priority.
       - Another key is also named Feed, but keys are compared by identity: import the same one.`,
  );
});

it('names a displaced bean, a disabled bean’s producer and a superclass as near misses, and cuts a long list', async () => {
  const Url = token<string>('Url');
  class Base extends Feed {}
  class Special extends Base {}
  @Alternative()
  class Mocks {
    @Produces(Url) url() {
      return '';
    }
  }
  const overridden = await started({ beans: [Base, Mocks], overrides: [provideValue(Feed, {})] });
  expect(() => overridden.get(Base)).toThrow('Base (@Default) was displaced by an override');
  expect(() => overridden.get(Url)).toThrow('Mocks.url (@Default, alternative) belongs to Mocks, which is disabled');
  const urls = [...'abcdefg'].map((name) => provideValue(Url, 'secret', { qualifiers: [Named(name)] }));
  const container = await started({ beans: [Base, ...urls] });
  expect(() => container.get(Special)).toThrow('Base is a bean, but only a superclass of Special');
  expect(() => container.get(Url, Named('z'))).toThrow(/@Named\('e'\)[^\n]*\n +- And 2 more\.$/);
});

it('INJ-26 an ambiguous point lists every candidate, and several beans alone are no problem', async () => {
  @Named('a')
  @Alternative({ priority: 5 })
  class First extends Feed {}
  const second = provideValue(Feed, {}, { alternative: true, priority: 5 });
  @Inject(Feed)
  class Desk {
    constructor(readonly feed: Feed) {}
  }
  expect([...(await started({ beans: [First, second] })).lookup(Feed)]).toHaveLength(2);
  const candidates =
    "First (@Named('a') @Default, alternative, priority 5), a value for Feed (@Default, alternative, priority 5)";
  expect(await problemsOf(createContainer({ beans: [First, second, Desk] }))).toMatchObject([
    {
      where: 'Desk',
      code: 'TENON_INJECT_AMBIGUOUS',
      message: `Parameter 1 needs Feed, and 2 beans match: ${candidates}. Give one of them a higher priority.`,
    },
  ]);
});

it('INJ-45 gives a ring from its earliest bean, wherever it was entered', async () => {
  const [Entry, A, B, C] = ['Entry', 'A', 'B', 'C'].map((name) => token<number>(name)) as any[];
  const needs = (key: any, other: any) => provideFactory(key, { inject: [other], create: () => 1 });
  const beans = [needs(Entry, C), needs(A, B), needs(B, C), needs(C, A)];
  expect(await problemsOf(createContainer({ beans }))).toMatchObject([
    { where: 'A', message: expect.stringContaining(': A -> B -> C -> A.') },
  ]);
});
