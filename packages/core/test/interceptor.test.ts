import {
  createApp,
  decorate,
  Instantiator,
  intercept,
  interceptAs,
  interceptor,
  marker,
  Settings,
  token,
} from '@tenon/core';
import { adopterFor } from '@tenon/core/support';
import { expect, it, vi } from 'vitest';

/** Wraps the result in its label, so that a result spells out the chain. */
const Wrap = (label: string, priority?: number, name = label) =>
  interceptor({ name, priority, around: (call) => `${label}(${call.proceed()})` });

it('CORE-23 an interceptor is a decorator and a value', () => {
  class OnMethod {
    text = 'x';
    @Wrap('a') read(_first?: number, _second?: number) {
      return this.text;
    }
  }
  @Wrap('a')
  class OnClass {
    read() {
      return 'x';
    }
  }
  class Plain {
    read() {
      return 'x';
    }
  }
  const Heir = decorate(class extends Plain {}, [Wrap('a')], { read: [Wrap('b'), Wrap('c')] });

  expect([new OnMethod().read(), new OnClass().read(), intercept(() => 'x', Wrap('a'))()]).toEqual([
    'a(x)',
    'a(x)',
    'a(x)',
  ]);
  expect([new Heir().read(), new Plain().read()]).toEqual(['a(b(c(x)))', 'x']);
  expect([OnMethod.prototype.read.name, OnMethod.prototype.read.length]).toEqual(['read', 2]);
  expect(() => {
    class OnField {
      @(Wrap('a') as any) field = 1;
    }
    return OnField;
  }).toThrow('"field" is neither');
  expect(() => decorate(Plain, [], { reed: [] } as any)).toThrow('Plain has no method "reed"');
  expect(() => intercept(() => 1, Wrap as any)).toThrow('no interceptor');
});

it('CORE-24 priority decides the nesting', () => {
  @Wrap('class')
  @Wrap('last', 9000)
  class Service {
    @Wrap('top') @Wrap('second', 2) @Wrap('bottom') @Wrap('first', 1) read() {
      return 'x';
    }
  }
  expect(new Service().read()).toBe('first(second(class(top(bottom(last(x))))))');
  expect(intercept(() => 'x', Wrap('b', 2), Wrap('c', 2), Wrap('a', 1))()).toBe('a(b(c(x)))');
});

it('CORE-25 an interceptor controls the call', () => {
  const seen: unknown[] = [];
  const Twice = interceptor({
    name: 'Twice',
    around(call) {
      if (call.args[0] === 0) return 'skipped';
      try {
        return [call.proceed(), call.proceed([10]), call.data.get('count')];
      } catch (cause) {
        throw new Error('replaced', { cause });
      }
    },
  });
  const Count = interceptor({
    name: 'Count',
    around(call) {
      seen.push([call.site.name, call.target, call.args]);
      call.data.set('count', Number(call.data.get('count') ?? 0) + 1);
      return call.proceed();
    },
  });
  class Service {
    @Twice @Count double(n: number): unknown {
      if (n < 0) throw new RangeError();
      return n * 2;
    }
  }
  const service = new Service();

  expect(service.double(0)).toBe('skipped');
  expect(service.double(1)).toEqual([2, 20, 2]);
  expect(seen).toEqual([
    ['Service.double', service, [1]],
    ['Service.double', service, [10]],
  ]);
  expect(service.double(2)).toEqual([4, 20, 2]);
  expect(() => service.double(-1)).toThrow('replaced');
});

it('CORE-26 an async method always gives a promise, and a synchronous one never', async () => {
  const refuse = () => {
    throw new Error('refused');
  };
  const Refuse = interceptor({ name: 'Refuse', around: refuse });
  class Service {
    @Refuse sync() {}
    @Refuse async refused() {}
    @interceptor({ name: 'Unbindable', bind: refuse }) async unbound() {}
    @interceptor({ name: 'Cached', around: () => 7 }) async cached() {}
  }
  const service = new Service();

  expect(() => service.sync()).toThrow('refused');
  await expect(service.refused()).rejects.toThrow('refused');
  await expect(service.unbound()).rejects.toThrow('refused');
  await expect(intercept(async () => {}, Refuse)()).rejects.toThrow('refused');
  expect(service.cached()).toBeInstanceOf(Promise);
});

it('CORE-27 a class covers its instance methods, and the nearest use of a name wins', () => {
  class Base {
    inherited() {
      return 'x';
    }
  }
  @Wrap('class', 1, 'same')
  class Service extends Base {
    static create() {
      return 'x';
    }
    get accessor() {
      return 'x';
    }
    @Wrap('method', 1, 'same') own() {
      return 'x';
    }
  }
  @Wrap('heir', 1, 'same')
  class Heir extends Service {}
  const service = new Service();

  expect([service.inherited(), service.own()]).toEqual(['class(x)', 'method(x)']);
  expect([service.accessor, Service.create(), new Base().inherited()]).toEqual(['x', 'x', 'x']);
  expect([new Heir().inherited(), new Heir().own()]).toEqual(['heir(x)', 'method(x)']);
});

it('CORE-28 interceptors follow inheritance', () => {
  @Wrap('class')
  class Base {
    @Wrap('base') kept() {
      return 'x';
    }
    @Wrap('base') replaced() {
      return 'x';
    }
    @Wrap('base') extended() {
      return 'x';
    }
    delegating() {
      return this.kept();
    }
  }
  class Heir extends Base {
    override replaced() {
      return 'y';
    }
    @Wrap('heir') override extended() {
      return super.extended();
    }
  }
  const heir = createApp().get(Instantiator).require(Heir, 'test')();

  expect(heir.kept()).toBe('class(base(x))');
  expect(heir.replaced()).toBe('class(y)');
  expect(heir.extended()).toBe('class(heir(base(x)))');
  expect(heir.delegating()).toBe('class(class(base(x)))');
});

it('CORE-29 bind runs once for each app, class and method', () => {
  const bound: unknown[] = [];
  const Spy = (name: string) =>
    interceptor({
      name,
      bind(site, use) {
        bound.push([site.name, site.app?.name, site.uses.length, use.level, use.declaredBy]);
        return undefined;
      },
    });
  class Base {
    static tenonName = 'Parent';
    @Spy('m') read() {}
  }
  @Spy('c')
  class Heir extends Base {}
  const [one, two] = [createApp({ name: 'one' }), createApp({ name: 'two' })];

  for (const app of [one, one, two]) adopterFor(app, Base)(new Base()).read();
  for (const instance of [new Base(), new Base(), new Heir()]) instance.read();

  expect(bound).toEqual([
    ['Parent.read', 'one', 1, 'method', 'Parent'],
    ['Parent.read', 'two', 1, 'method', 'Parent'],
    ['Parent.read', undefined, 1, 'method', 'Parent'],
    ['Heir.read', undefined, 2, 'class', 'Heir'],
    ['Heir.read', undefined, 2, 'method', 'Parent'],
  ]);
});

it('CORE-30 an app finds all bad interceptors before it makes an instance', () => {
  const Bad = (name: string) =>
    interceptor({
      name,
      bind() {
        throw new Error(name);
      },
    });
  const constructed = vi.fn();
  class Service {
    made = constructed();
    @Bad('a') @Bad('b') first() {}
    @Bad('c') second() {}
  }

  expect(() => createApp().get(Instantiator).require(Service, 'test')).toThrow(
    '1. Service.first: a\n  2. Service.first: b\n  3. Service.second: c',
  );
  expect(constructed).not.toHaveBeenCalled();
});

const Greeting = token('Greeting', { create: (app) => app.get(Settings).get('greeting') ?? 'default' });
const Greet = interceptor({ name: 'Greet', inject: [Greeting], around: (call, text) => `${text} ${call.proceed()}` });

it('CORE-31 dependencies come from the app that made the target', () => {
  class Service {
    @Greet read() {
      return 'x';
    }
  }
  const madeBy = (greeting: string) =>
    createApp({ defaults: { greeting } }).get(Instantiator).require(Service, 'test')();

  expect([madeBy('hi'), madeBy('ho'), new Service()].map((service) => service.read())).toEqual([
    'hi x',
    'ho x',
    'default x',
  ]);
});

it('CORE-32 interceptAs binds a function to an app', () => {
  const place = { app: createApp({ defaults: { greeting: 'hi' } }), owner: 'books', method: 'find' };
  const bare = () => 'x';
  const greeted = intercept(bare, Greet);
  const Named = interceptor({ name: 'Named', around: (call) => `${call.site.name}: ${call.proceed()}` });

  expect(interceptAs(place, greeted, [Named])()).toBe('books.find: hi x');
  expect(interceptAs(place, greeted)()).toBe('hi x');
  expect(greeted()).toBe('default x');
  expect(interceptAs(place, bare)).toBe(bare);
});

it('CORE-33 marks can be read without an instance', () => {
  const [Note, Other] = [marker<string>(), marker<string>()];
  @Note.mark('top')
  @Note.mark('bottom')
  class Base {
    @Note.mark('above') @Wrap('a') @Note.mark('below') both() {
      return 'x';
    }
    @Note.mark('lost') replaced() {}
  }
  @Wrap('b')
  class Heir extends Base {
    override replaced() {}
    @Note.mark('own') @Other.mark('other') own() {}
  }
  const found = Note.onMethods(Heir);

  expect([Note.on(Base), Note.on(Heir)]).toEqual([['top', 'bottom'], []]);
  expect(found.map(({ name, value, declaredBy }) => [name, value, declaredBy])).toEqual([
    ['both', 'above', Base],
    ['both', 'below', Base],
    ['own', 'own', Heir],
  ]);
  expect(found[0]!.original()).toBe('x');
});

const NamesSite = interceptor({ name: 'NamesSite', around: (call) => `${call.site.name}: ${call.proceed()}` });

it('CORE-29 a site is named after its function, or the class of its static method', () => {
  class Service {
    text = 'x';
    @NamesSite static create() {
      return 'x';
    }
    @NamesSite read() {
      return 'x';
    }
  }
  const find = () => 'x';
  const { read } = new Service();

  expect([intercept(find, NamesSite)(), intercept(() => 'x', NamesSite)(), Service.create(), read()]).toEqual([
    'find: x',
    'anonymous: x',
    'Service.create: x',
    'read: x',
  ]);
});

it('CORE-27 a class does not cover a static method that has an interceptor of its own', () => {
  @Wrap('class')
  class Service {
    text = 'x';
    @Wrap('own') static create() {
      return 'x';
    }
  }

  expect(Service.create()).toBe('own(x)');
});

it('CORE-31 an instance belongs to the app that adopted it last, even if it is frozen', () => {
  class Service {
    @Greet read() {
      return 'x';
    }
  }
  const adopt = (greeting: string, service: Service) =>
    adopterFor(createApp({ defaults: { greeting } }), Service)(service);

  for (const service of [new Service(), Object.freeze(new Service())]) {
    expect([adopt('hi', service).read(), adopt('ho', service).read()]).toEqual(['hi x', 'ho x']);
  }
});

it('CORE-30 an app leaves a class without interceptors as it is', () => {
  class Service {
    read() {}
  }
  const { read } = Service.prototype;

  adopterFor(createApp(), Service);

  expect(Service.prototype.read).toBe(read);
});

it('CORE-33 marking an inherited method leaves it working, and its superclass unmarked', () => {
  const Note = marker<string>();
  class Base {
    text = 'x';
    read(suffix: string) {
      return this.text + suffix;
    }
  }
  const Heir = decorate(class extends Base {}, [], { read: [Note.mark('heir')] });

  expect(new Heir().read('y')).toBe('xy');
  expect([Note.onMethods(Heir).length, Note.onMethods(Base).length]).toEqual([1, 0]);
});

it('CORE-34 an interceptor takes the calling convention of experimentalDecorators', () => {
  class Service {
    read() {
      return 'x';
    }
  }
  const legacy: any = NamesSite;
  const descriptor = Object.getOwnPropertyDescriptor(Service.prototype, 'read');

  Object.defineProperty(Service.prototype, 'read', legacy(Service.prototype, 'read', descriptor));
  Wrap('class')(Service);

  expect(new Service().read()).toBe('class(Service.read: x)');
  expect(() => legacy(Service.prototype, 'field')).toThrow('"field" is neither');
  expect(() => legacy(Service, 'staticField')).toThrow('"staticField" is neither');
});

it('CORE-23 an interceptor on a getter is refused, since it would never run', () => {
  const declare = () =>
    class {
      @(Wrap('a') as any) get secret() {
        return 'x';
      }
    };

  expect(declare).toThrow(expect.objectContaining({ code: 'TENON_BAD_DECORATOR' }));
});
