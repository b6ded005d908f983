import { type App, adopt, createApp, interceptor, Settings, TenonError } from '@tenon/core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { moduleOf, started } from './support.js';

/** Answers with the app's setting `word`, read once as the method is bound. */
function greeterClass() {
  const bound: string[] = [];
  const Worded = interceptor({
    name: 'Worded',
    bind({ app, name }) {
      const word = app ? app.get(Settings).get('word') : 'plain';
      if (word === undefined) throw new TenonError('TENON_BAD_SETTING', 'Set "word".');
      bound.push(`${name} ${word}`);
      return () => word;
    },
  });
  class Greeter {
    @Worded greet() {
      return '';
    }
  }
  return { Greeter, Worded, bound };
}

const appWith = (word: string) => started({ defaults: { word } });
const refusal = (code: string, text: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

describe('adopt', () => {
  it('CORE-64 ties that one object to the app, whose instances share one binding, and gives it back', async () => {
    const { Greeter, bound } = greeterClass();
    const [first, second] = [await appWith('first'), await appWith('second')];
    const greeter = new Greeter();
    expect(greeter.greet()).toBe('plain');
    expect(adopt(first, greeter)).toBe(greeter);
    const all = [greeter, adopt(first, greeter), adopt(first, new Greeter()), adopt(second, new Greeter())];
    expect([...all, new Greeter()].map((it) => it.greet())).toEqual(['first', 'first', 'first', 'second', 'plain']);
    expect(bound).toEqual(['Greeter.greet plain', 'Greeter.greet first', 'Greeter.greet second']);
    expect({ ...greeter }).toStrictEqual({});
  });

  it('CORE-64 holds through a proxy, whichever of the two was adopted, and for a frozen object', async () => {
    const { Greeter } = greeterClass();
    const app = await appWith('app');
    const binding = (target: InstanceType<typeof Greeter>) =>
      new Proxy(target, {
        get(_, key) {
          const value = Reflect.get(target, key);
          return typeof value === 'function' ? value.bind(target) : value;
        },
      });
    const greeters = [
      new Proxy(adopt(app, new Greeter()), {}),
      adopt(app, new Proxy(new Greeter(), {})),
      adopt(app, binding(new Greeter())),
      adopt(app, Object.freeze(new Greeter())),
    ];
    expect(greeters.map((it) => it.greet())).toEqual(['app', 'app', 'app', 'app']);
  });

  it("CORE-64 extends a class's interceptors to what a subclass adds, and leaves other objects as they are", async () => {
    const { Worded } = greeterClass();
    const app = await appWith('app');
    @Worded
    class Base {}
    class Child extends Base {
      added() {
        return '';
      }
    }
    expect(adopt(app, new Child()).added()).toBe('app');
    for (const other of [{}, Object.create(null), new Map()]) expect(Reflect.ownKeys(adopt(app, other))).toEqual([]);
  });

  it('CORE-65 waits for the plan stage before the start, and acts as after a plain new until then', async () => {
    const { Greeter } = greeterClass();
    const [before, inConfig, inPlan, inServices] = [new Greeter(), new Greeter(), new Greeter(), new Greeter()];
    const seen: string[] = [];
    const adopting = moduleOf('adopting', ({ app, onStart }) => {
      onStart('config', () => seen.push(adopt(app, inConfig).greet(), before.greet()));
      onStart('plan', () => seen.push(adopt(app, inPlan).greet()));
      onStart('check', () => seen.push(inConfig.greet(), before.greet()));
      onStart('services', () => seen.push(adopt(app, inServices).greet()));
    });
    const app = createApp({ modules: [adopting], defaults: { word: 'app' } });
    onTestFinished(() => app.stop());
    seen.push(adopt(app, before).greet());
    await app.start();
    expect(seen).toEqual(['plain', 'plain', 'plain', 'app', 'app', 'app', 'app']);
  });

  it("CORE-65 puts mistakes into the start's one report, and throws them once the app runs", async () => {
    const { Greeter } = greeterClass();
    const problem = { code: 'TENON_BAD_SETTING', where: 'Greeter.greet' };
    const app = createApp({
      modules: [moduleOf('other', ({ onStart }) => onStart('check', () => Promise.reject(1)))],
    });
    adopt(app, new Greeter());
    await expect(app.start()).rejects.toMatchObject({ problems: [problem, { where: 'other' }] });

    const running = await started({});
    const greeter = new Greeter();
    expect(() => adopt(running, greeter)).toThrow(
      expect.objectContaining({ problems: [expect.objectContaining(problem)] }),
    );
    expect(greeter.greet()).toBe('plain');
  });

  it('CORE-65 works while the app drains, and refuses a stopped app and the object of a running one', async () => {
    const { Greeter } = greeterClass();
    let whileDraining: string | undefined;
    const draining = moduleOf('draining', ({ app, onDrain }) =>
      onDrain(() => {
        whileDraining = adopt(app, new Greeter()).greet();
      }),
    );
    const first = await started({ modules: [draining], defaults: { word: 'first' } });
    const second = await appWith('second');
    const greeter = adopt(first, new Greeter());
    expect(() => adopt(second, greeter)).toThrow(refusal('TENON_CANNOT_ADOPT', 'Greeter belongs to another app'));
    await first.stop();
    expect(whileDraining).toBe('first');
    expect(() => adopt(first, new Greeter())).toThrow(refusal('TENON_APP_STOPPED', 'Greeter'));
    expect(adopt(second, greeter).greet()).toBe('second');
  });

  it('CORE-65 refuses a class, a promise and what is no object or no app, and says what to do', () => {
    const { Greeter } = greeterClass();
    const app = createApp();
    const cases: [App, unknown, string][] = [
      [app, Greeter, 'takes an instance'],
      [app, Promise.resolve(new Greeter()), 'Await it'],
      [app, undefined, 'got undefined'],
      [new Greeter() as never, app, 'the app first'],
    ];
    for (const [owner, given, text] of cases) {
      expect(() => adopt(owner, given as object)).toThrow(refusal('TENON_CANNOT_ADOPT', text));
    }
  });
});
